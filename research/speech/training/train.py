"""Trains the speech detector on one thread. `npm run research -- train-speech` runs it."""

import argparse
import time
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import torch
from export import write_reference, write_weights
from bands import BANDS
from inputs import network_inputs
from muon import Muon
from network import Network
from rounding import round_network, rounded
from scenes import SCENE_FRAMES, Mixer
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

STEPS = 60000
STREAMS = 16
# The gradient reaches back this far: 2 s.
CHUNK_FRAMES = 128
# Groups of streams take turns, so that neighbouring steps see different scenes.
GROUPS = 4
# The other scenes go on from the state that the last one left, as a microphone does for hours.
FRESH_SHARE = 0.4
LEARNING_RATE = 4.5e-3
WEIGHT_DECAY = 0.06
WARM_UP_STEPS = 50
# The last steps run on the weights as they will be stored.
ROUNDED_SHARE = 0.15
# False speech in a scene with no speech at all is what users notice, so it counts for more.
NO_SPEECH_WEIGHT = 2.0
# A second task, which tells the convolutions far more than one label a frame does: where in the spectrum is the speech?
SHARES_WEIGHT = 1
# Taken from the log-odds at the end. On the tuning sets, it trades a little F1 for much less false speech.
CAUTION = 1.25


def losses(network: Network, mixer: Mixer) -> Iterator[Tensor]:
    """Runs a group of streams through scene after scene, and gives the loss of each chunk."""
    state = network.fresh_state(STREAMS)
    means = torch.zeros(STREAMS, 2, BANDS)
    is_fresh = torch.ones(STREAMS, dtype=torch.bool)
    while True:
        scenes = [mixer.scene() for _ in range(STREAMS)]
        power = torch.from_numpy(np.stack([scene.power for scene in scenes]))
        targets = torch.from_numpy(np.stack([scene.targets for scene in scenes]))
        shares = torch.from_numpy(np.stack([scene.shares for scene in scenes]))
        weights = torch.where(targets.any(dim=1, keepdim=True), 1, NO_SPEECH_WEIGHT)
        inputs, means = network_inputs(power, means, is_fresh)

        heard = []
        for start in range(0, SCENE_FRAMES, CHUNK_FRAMES):
            chunk = np.s_[:, start : start + CHUNK_FRAMES]
            log_odds, share_log_odds, state = network(inputs[chunk], state)
            heard.append(log_odds.detach().sigmoid())
            loss = cross_entropy(log_odds, targets[chunk], weights)
            yield loss + SHARES_WEIGHT * cross_entropy(share_log_odds, shares[chunk])
        for scene, probabilities in zip(scenes, torch.cat(heard, dim=1).numpy()):
            mixer.learn_from(scene, probabilities)

        is_fresh = torch.rand(STREAMS) < FRESH_SHARE
        state = [part.index_fill(0, is_fresh.nonzero()[:, 0], 0) for part in state]


def train(banks: dict[str, np.ndarray], steps: int, seed: int) -> Network:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)
    network = Network()
    mixer = Mixer(banks, np.random.default_rng(seed))
    groups = [losses(network, mixer) for _ in range(GROUPS)]

    matrices = [weights for weights in network.parameters() if weights.squeeze().ndim > 1]
    vectors = [weights for weights in network.parameters() if weights.squeeze().ndim <= 1]
    optimizers = [Muon(matrices, LEARNING_RATE, WEIGHT_DECAY), torch.optim.Adam(vectors, betas=(0.9, 0.98), fused=True)]

    recent_losses = []
    for step in range(steps):
        network.zero_grad()
        with rounded(network) if step >= (1 - ROUNDED_SHARE) * steps else nullcontext():
            loss = next(groups[step % GROUPS])
            loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1)
        # It rises, holds, and falls to zero over the last 70% of the steps.
        learning_rate = LEARNING_RATE * min((step + 1) / WARM_UP_STEPS, 1, (1 - step / steps) / 0.7)
        for optimizer in optimizers:
            optimizer.param_groups[0]["lr"] = learning_rate
            optimizer.step()

        recent_losses.append(loss.item())
        if len(recent_losses) == 1000:
            print(f"Step {step + 1}: loss {np.mean(recent_losses):.4f}, {time.process_time():.0f} s of CPU", flush=True)
            recent_losses.clear()
    round_network(network)
    return network


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("banks", type=Path, help="the folder that banks.py wrote")
    parser.add_argument("weights", type=Path, help="the TypeScript module to write")
    parser.add_argument("reference", type=Path, help="the JSON file to write, with PyTorch's output for a test sound")
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()

    stored_banks = {path.stem: np.load(path) for path in arguments.banks.glob("*.npy")}
    trained = train(stored_banks, arguments.steps, arguments.seed)
    trained.output.bias.data -= CAUTION
    write_weights(trained, arguments.weights)
    write_reference(trained, arguments.reference)
