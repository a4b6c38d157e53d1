"""Prints basic-pitch's notes for each audio file, with its default settings, as JSON."""

import contextlib
import json
import sys

from basic_pitch import FilenameSuffix, build_icassp_2022_model_path
from basic_pitch.inference import Model, predict

model = Model(build_icassp_2022_model_path(FilenameSuffix.onnx))


def notes(path):
    with contextlib.redirect_stdout(sys.stderr):
        _, _, events = predict(path, model)
    return [{"start": float(start), "note": int(note)} for start, _, note, *_ in sorted(events, key=lambda e: e[0])]


json.dump([notes(path) for path in sys.argv[1:]], sys.stdout)
