"""From mel power to the network's inputs. src/features/speech/run/contrast.ts is its twin."""

import torch
from bands import BANDS
from torch import Tensor

# About 10 dB under the rounding noise of 16-bit samples.
SILENCE = 1e-8

# The weight of a new frame in the two running means: they span 0.8 s and 64 ms.
SLOW_SMOOTHING = 0.02
FAST_SMOOTHING = 0.25
VIEWS = 3
# Neighbouring bands that share a position, as the channels of the first convolution.
FOLD = 4
REGIONS = BANDS // FOLD


def running_mean(power: Tensor, before: Tensor, smoothing: float) -> Tensor:
    """mean[t] = (1 − smoothing) · mean[t − 1] + smoothing · power[t], as matrix products, which are faster."""
    block_frames = 32
    age = torch.arange(block_frames)
    weights = (smoothing * (1 - smoothing) ** (age[:, None] - age).clamp(min=0)).tril()
    remains = (1 - smoothing) ** (age[:, None] + 1)
    means = []
    for block in power.split(block_frames, dim=1):
        frames = block.shape[1]
        means.append(remains[:frames] * before + weights[:frames, :frames] @ block)
        before = means[-1][:, -1:]
    return torch.cat(means, dim=1)


def contrast(power: Tensor, mean: Tensor) -> Tensor:
    """A form of PCEN: 0 for a steady sound, and bounded however suddenly a sound starts or stops."""
    return torch.log(0.5 + 0.5 * power / mean)


def network_inputs(power: Tensor, means: Tensor, is_fresh: Tensor) -> tuple[Tensor, Tensor]:
    """Three views of each band: its level, and its contrast with a slow and a fast running mean.

    `power` is [stream, frame, band]. `means` is [stream, 2, band], from the call before; a fresh stream starts them at
    its first frame. Returns [stream, frame, position, channel], and the means for the next call.
    """
    power = power + SILENCE
    means = torch.where(is_fresh.view(-1, 1, 1), power[:, :1], means)
    slow = running_mean(power, means[:, :1], SLOW_SMOOTHING)
    fast = running_mean(power, means[:, 1:], FAST_SMOOTHING)
    views = [(power.log() + 6) / 4, contrast(power, slow), 2 * contrast(power, fast)]
    folded = torch.cat([view.unflatten(2, (-1, FOLD)) for view in views], dim=3)
    return folded, torch.stack([slow[:, -1], fast[:, -1]], dim=1)
