"""soxr as a contender. See ../contender.ts for the protocol."""

import json
import sys
import time

import numpy as np
import soxr

OUTPUT_RATE = 16000
HOPS = 200

path, input_rate, mode = sys.argv[1], int(sys.argv[2]), sys.argv[3]
samples = np.fromfile(path, dtype=np.float32)
chunks = np.split(samples, HOPS) if mode == "stream" else [samples]
stream = soxr.ResampleStream(input_rate, OUTPUT_RATE, 1, quality="HQ")


def run():
    return [stream.resample_chunk(chunk) for chunk in chunks]


print(json.dumps(np.concatenate(run())[OUTPUT_RATE // 2 : OUTPUT_RATE].tolist()), flush=True)
for _ in sys.stdin:
    start, hops = time.perf_counter(), 0
    while time.perf_counter() - start < 0.01:
        run()
        hops += HOPS
    print(1e6 * (time.perf_counter() - start) / hops, flush=True)
