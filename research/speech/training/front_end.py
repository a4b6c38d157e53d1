"""From samples to the network's inputs. src/features/speech/front-end.ts is its twin."""

import numpy as np
import torch
from scipy import fft, signal
from torch import Tensor

RATE = 16000
FRAME_SIZE = 512
HOP_SIZE = 256
FRAMES_PER_SECOND = RATE / HOP_SIZE
BANDS = 64
LOWEST_HZ = 60
# A resampler passes all up to here, so the device's rate makes no difference.
HIGHEST_HZ = 7200
# The sum of the bands' powers for a sound of 0 dB RMS.
FULL_SCALE = FRAME_SIZE / 2 * FRAME_SIZE * 3 / 8
# About 10 dB under the rounding noise of 16-bit samples.
SILENCE = 1e-8

# The weight of a new frame in the two running means: they span 0.8 s and 64 ms.
SLOW_SMOOTHING = 0.02
FAST_SMOOTHING = 0.25
VIEWS = 3
# Neighbouring bands that share a position, as the channels of the first convolution.
FOLD = 4

CORNERS_HZ = np.geomspace(700 + LOWEST_HZ, 700 + HIGHEST_HZ, BANDS + 2) - 700
BAND_HZ = CORNERS_HZ[1:-1]
BIN_HZ = fft.rfftfreq(FRAME_SIZE, 1 / RATE)
FILTERS = np.stack([np.interp(BIN_HZ, CORNERS_HZ[band : band + 3], [0, 1, 0]) for band in range(BANDS)], axis=1)
WINDOW = signal.get_window("hann", FRAME_SIZE).astype(np.float32)


def mel_power(samples: np.ndarray, hop_size: int = HOP_SIZE) -> np.ndarray:
    """[frame, band]. Frame n starts at sample n · hop_size. Another hop changes the tempo and keeps the pitch."""
    frames = np.lib.stride_tricks.sliding_window_view(samples.astype(np.float32), FRAME_SIZE)[::hop_size]
    spectrum = fft.rfft(frames * WINDOW)
    return (spectrum.real**2 + spectrum.imag**2) @ FILTERS.astype(np.float32)


def running_mean(levels: Tensor, before: Tensor, smoothing: float) -> Tensor:
    """mean[t] = mean[t − 1] + smoothing · (levels[t] − mean[t − 1]), as matrix products, which are faster."""
    block_frames = 64
    age = torch.arange(block_frames)
    weights = (smoothing * (1 - smoothing) ** (age[:, None] - age).clamp(min=0)).tril()
    means = []
    for block in levels.split(block_frames, dim=1):
        frames = block.shape[1]
        means.append(before + weights[:frames, :frames] @ (block - before))
        before = means[-1][:, -1:]
    return torch.cat(means, dim=1)


def network_inputs(power: Tensor, means: Tensor, is_fresh: Tensor) -> tuple[Tensor, Tensor]:
    """Three views of each band: its level, and how far that lies over its slow and its fast running mean.

    `power` is [stream, frame, band]. `means` is [stream, 2, band], from the call before; a fresh stream starts them at
    its first frame. Returns [stream, frame, position, channel], and the means for the next call.
    """
    levels = torch.log(power + SILENCE)
    means = torch.where(is_fresh.view(-1, 1, 1), levels[:, :1], means)
    slow = running_mean(levels, means[:, :1], SLOW_SMOOTHING)
    fast = running_mean(levels, means[:, 1:], FAST_SMOOTHING)
    views = [(levels + 6) / 4, (levels - slow) / 2, levels - fast]
    folded = torch.cat([view.unflatten(2, (-1, FOLD)) for view in views], dim=3)
    return folded, torch.stack([slow[:, -1], fast[:, -1]], dim=1)
