"""Answers oracle.ts: one JSON request a line on standard input, one reply a line on standard output."""

import base64
import json
import sys
import warnings

import numpy as np

import libraries
import models
import toolkits
from common import take

ORACLES = {**libraries.ORACLES, **models.ORACLES, **toolkits.ORACLES}
# The spectra of longer clips would take most of the time to send, and their mel bands are compared anyway.
MAX_SPECTRUM_SAMPLES = 48000


def encode(matrix):
    values = np.ascontiguousarray(matrix, dtype="<f4")
    return {"shape": values.shape, "data": base64.b64encode(values).decode()}


def answer(request):
    args = request["args"]
    samples = np.frombuffer(base64.b64decode(request["samples"]), "<f4").astype(request["precision"])
    if "input_scale" in args:
        samples = samples * args.pop("input_scale")
    try:
        result = ORACLES[request["reference"].split("/")[0]](samples, **args)
    except (ImportError, OSError):
        raise
    except Exception as error:
        return {"refusal": f"{type(error).__name__}: {error}"}
    if any(np.isnan(np.asarray(result[name])).any() for name in ("logMel", "tensor") if name in result):
        return {"refusal": "its result holds NaN"}
    if len(samples) > MAX_SPECTRUM_SAMPLES:
        result = {name: matrix for name, matrix in result.items() if name not in ("magnitude", "power")}
    db_per_unit = np.atleast_1d(result.pop("dbPerUnit", 1)).tolist()
    judging = take(result, "meanErrorScale") | {"dbPerUnit": db_per_unit}
    return judging | {"matrices": {name: encode(matrix) for name, matrix in result.items()}}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    # Some references print their warnings.
    replies, sys.stdout = sys.stdout, sys.stderr
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), file=replies, flush=True)
