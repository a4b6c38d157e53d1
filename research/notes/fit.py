"""Fits the network of `notes` to the float rows that examples.ts makes, and prints its layers as JSON."""

import base64
import json
import sys

import numpy as np
import torch
from muon import Muon
from torch import nn
from torch.nn import functional

DENSE_UNITS = 24
MEMORY_UNITS = 28
BATCH = 48
STRETCH = 160
# A stretch begins with an empty memory, in the middle of a melody.
UNSCORED_STEPS = 25
LEARNING_RATE = 0.01
WARM_UP_STEPS = 50
WEIGHT_DECAY = 0.04

# The outputs, as src/events/notes/network.ts reads them.
AGE_BINS = 20
AGE_STEP = 0.01
YOUNGEST = -0.01
SLIPS = torch.tensor([0, 12, 19.02, 24, -12])
SIZES = [AGE_BINS + 1, 1, len(SLIPS) + 1, 1, 1]
# A pitch this near to its note is a scoop or a vibrato's swing. A slip must be more exact.
REACHES = torch.tensor([3.5, 0.7, 0.7, 0.7, 0.7])
RIGHT_SEMITONES = 0.4
# What is said while a note is young decides whether it is told, and with which pitch.
YOUNG_WEIGHT = 3
YOUNG_SECONDS = 0.12


class Network(nn.Module):
    def __init__(self, cue_count: int):
        super().__init__()
        self.dense = nn.Linear(cue_count, DENSE_UNITS)
        self.memory = nn.LSTM(DENSE_UNITS, MEMORY_UNITS)
        self.output = nn.Linear(MEMORY_UNITS, sum(SIZES))

    def forward(self, cues):
        return self.output(self.memory(self.dense(cues).relu())[0])


def age_targets(age):
    """A bell over the bins, as no start is sharp. The last bin holds every older note."""
    places = ((age - YOUNGEST) / AGE_STEP).clamp(max=AGE_BINS + 3)
    bell = (-0.5 * (places[..., None] - torch.arange(AGE_BINS + 4)) ** 2).softmax(-1)
    return torch.cat([bell[..., :AGE_BINS], bell[..., AGE_BINS:].sum(-1, keepdim=True)], -1)


def loss_of(outputs, labels):
    ages, sounding, slips, offset, right = outputs.split(SIZES, -1)
    age, since_end, interval = labels.unbind(-1)
    has_pitch = interval.isfinite() & (since_end < 0.03)
    rests = interval.nan_to_num(100)[..., None] - SLIPS
    fits = rests.abs() < REACHES
    slip = torch.where(fits.any(-1), fits.int().argmax(-1), len(SLIPS))
    rest = (rests * fits).sum(-1)
    error = (offset[..., 0] - rest).abs()
    # The network also learns when its own guess of the note is right.
    is_right = (slips.argmax(-1) == slip) & fits.any(-1) & (error < RIGHT_SEMITONES)

    of_age = -(age_targets(age) * ages.log_softmax(-1)).sum(-1)
    is_sounding = since_end < 0
    of_sounding = functional.binary_cross_entropy_with_logits(sounding[..., 0], is_sounding.float(), reduction="none")
    of_slip = functional.cross_entropy(slips.movedim(-1, 1), slip, reduction="none")
    of_right = functional.binary_cross_entropy_with_logits(right[..., 0], is_right.float(), reduction="none")
    weight = has_pitch * torch.where(age < YOUNG_SECONDS, YOUNG_WEIGHT, 1)
    of_pitch = weight * (of_slip + error * fits.any(-1) + 0.5 * of_right)
    return (of_age + 0.3 * of_sounding + 0.4 * of_pitch)[UNSCORED_STEPS:].mean()


def train(rows, cue_count: int, steps: int) -> Network:
    network = Network(cue_count)
    matrices = [weights for weights in network.parameters() if weights.ndim > 1]
    vectors = [weights for weights in network.parameters() if weights.ndim == 1]
    optimisers = [Muon(matrices, LEARNING_RATE, WEIGHT_DECAY), torch.optim.Adam(vectors, betas=(0.9, 0.98))]
    losses = []
    for step in range(1, steps + 1):
        batch = rows[torch.arange(STRETCH)[:, None] + torch.randint(len(rows) - STRETCH, (BATCH,))]
        loss = loss_of(network(batch[..., :cue_count]), batch[..., cue_count:])
        network.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 0.5)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = LEARNING_RATE * min(step / WARM_UP_STEPS, 1 - (step - 1) / steps)
            optimiser.step()
        losses.append(loss.item())
        if step % 500 == 0:
            print(f"Step {step}: loss {np.mean(losses[-500:]):.4f}", file=sys.stderr)
    return network


def stored(weights, biases) -> dict:
    """Each row as int8 values, with a scale of its own."""
    scales = [float(f"{size / 127:.3g}") for size in weights.abs().amax(1).tolist()]
    integers = (weights / torch.tensor(scales)[:, None]).round().clamp(-127, 127).to(torch.int8)
    text = base64.b64encode(integers.numpy().tobytes()).decode()
    return {"scales": scales, "biases": [round(bias, 3) for bias in biases.tolist()], "weights": text}


torch.manual_seed(1)
torch.set_num_threads(1)
path, cue_count, steps = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
trained = train(torch.from_numpy(np.fromfile(path, np.float32).reshape(-1, cue_count + 3)), cue_count, steps)
trained.requires_grad_(False)
memory = trained.memory
layers = {
    "dense": stored(trained.dense.weight, trained.dense.bias),
    "gates": stored(torch.cat([memory.weight_ih_l0, memory.weight_hh_l0], 1), memory.bias_ih_l0 + memory.bias_hh_l0),
    "output": stored(trained.output.weight, trained.output.bias),
}
json.dump(layers, sys.stdout)
