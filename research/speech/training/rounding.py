"""Rounds the weights to a few levels, so that more of them fit in a page's download."""

from collections.abc import Iterator
from contextlib import contextmanager

import torch
from network import Network
from torch import Tensor

# A weight is a whole number of steps, from minus this to plus this. Each output has a step of its own.
LARGEST_LEVEL = 15


def rows_of(parts: list[Tensor]) -> Tensor:
    """An output's weights are those of all the `parts`, side by side."""
    return torch.cat([part.flatten(1) for part in parts], dim=1)


def steps_of(rows: Tensor) -> Tensor:
    return rows.abs().amax(dim=1).clamp(min=1e-6) / LARGEST_LEVEL


@torch.no_grad()
def round_in_place(parts: list[Tensor], steps: Tensor) -> Tensor:
    """Returns the levels, with a row for each output."""
    levels = (rows_of(parts) / steps[:, None]).round().clamp(-LARGEST_LEVEL, LARGEST_LEVEL)
    widths = [part[0].numel() for part in parts]
    for part, columns in zip(parts, (levels * steps[:, None]).split(widths, dim=1)):
        part.copy_(columns.view(part.shape))
    return levels


def stored_layers(network: Network) -> list[list[Tensor]]:
    layers = [[layer.weight] for layer in [*network.convolutions, network.dense, network.output]]
    return [*layers, [network.lstm.weight_ih_l0, network.lstm.weight_hh_l0]]


def round_network(network: Network) -> None:
    for parts in stored_layers(network):
        round_in_place(parts, steps_of(rows_of(parts).detach()))


@contextmanager
def rounded(network: Network) -> Iterator[None]:
    """The gradient is taken at the rounded weights and moves the exact ones, so the network learns to bear rounding."""
    exact = [(part, part.detach().clone()) for parts in stored_layers(network) for part in parts]
    round_network(network)
    yield
    for part, values in exact:
        part.data.copy_(values)
