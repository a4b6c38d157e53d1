"""Reads jobs as JSON from stdin, and writes librosa's results for each as float32 files beside its samples."""
import json
import sys
import warnings

import librosa
import numpy as np

# It warns when a clip is shorter than the lowest octave's FFT, and pads it as it does any other.
warnings.filterwarnings("ignore", message="n_fft=")

for job in json.load(sys.stdin):
    arguments = job["arguments"]
    cqt = np.abs(librosa.cqt(np.fromfile(job["path"], np.float32), **arguments))
    cqt.T.astype(np.float32).tofile(job["path"] + ".cqt")

    bins_per_octave = arguments.get("bins_per_octave", 12)
    chroma = np.empty(0)
    if bins_per_octave % 12 == 0:
        chroma = librosa.feature.chroma_cqt(C=cqt, fmin=arguments.get("fmin"), bins_per_octave=bins_per_octave)
    chroma.T.astype(np.float32).tofile(job["path"] + ".chromaCqt")
