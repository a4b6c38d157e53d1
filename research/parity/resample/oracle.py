"""Resamples one clip as a training pipeline would. Arguments: the resampler, the two rates. Audio is raw float32."""

import sys
from unittest.mock import MagicMock

import numpy as np

name, input_rate, output_rate = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
samples = np.frombuffer(sys.stdin.buffer.read(), np.float32).copy()

if name == "soxrHq":
    import librosa

    # The call that librosa.load makes.
    resampled = librosa.resample(samples, orig_sr=input_rate, target_sr=output_rate, res_type="soxr_hq")
else:
    import torch

    # The transforms are pure Python. The compiled extension, which they do not use, needs a CUDA build of torch.
    sys.modules["torchaudio._extension"] = MagicMock(_IS_TORCHAUDIO_EXT_AVAILABLE=False)
    import torchaudio

    resampled = torchaudio.transforms.Resample(input_rate, output_rate)(torch.from_numpy(samples)).numpy()

sys.stdout.buffer.write(resampled.astype(np.float32).tobytes())
