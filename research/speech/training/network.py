"""The network: causal convolutions over time and band, a dense layer, and an LSTM."""

from typing import NamedTuple

import numpy as np
import torch
from bands import BANDS, mel_power
from inputs import FOLD, REGIONS, VIEWS, network_inputs
from torch import Tensor, nn


class Shape(NamedTuple):
    """A convolution sees three neighbouring positions in each of `taps` frames, which lie `dilation` frames apart."""

    channels: int
    taps: int
    dilation: int
    stride: int


CONVOLUTIONS = [Shape(16, 2, 1, 1), Shape(32, 2, 2, 2), Shape(32, 2, 4, 2)]
UNITS = 48

# What each convolution has kept of the frames before, then the LSTM's output and its cells. Streams come first in each.
State = list[Tensor]


def convolve(layer: nn.Conv2d, values: Tensor, dilation: int) -> Tensor:
    """Takes and gives [stream, frame, position, channel], the order in which PyTorch convolves fastest.

    Its own dilation would double the time. So every `dilation`th frame goes to a stream of its own.
    """
    dealt = values.unflatten(1, (-1, dilation)).transpose(1, 2).flatten(0, 1)
    outputs = layer(dealt.permute(0, 3, 1, 2)).relu_().permute(0, 2, 3, 1)
    return outputs.unflatten(0, (-1, dilation)).transpose(1, 2).flatten(1, 2)


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.convolutions = nn.ModuleList()
        self.past_shapes = []
        positions, channels = REGIONS, VIEWS * FOLD
        for shape in CONVOLUTIONS:
            layer = nn.Conv2d(channels, shape.channels, (shape.taps, 3), (1, shape.stride), padding=(0, 1))
            nn.init.kaiming_normal_(layer.weight)
            self.convolutions.append(layer)
            self.past_shapes.append(((shape.taps - 1) * shape.dilation, positions, channels))
            positions, channels = positions // shape.stride, shape.channels
        self.dense = nn.Linear(positions * channels, UNITS)
        self.lstm = nn.LSTM(UNITS, UNITS, batch_first=True)
        self.output = nn.Linear(UNITS, 1)
        # Only for training: it guesses the share of speech in each region of bands, from the convolutions alone.
        self.shares = nn.Linear(positions * channels, REGIONS)
        with torch.no_grad():
            forget_gates = self.lstm.bias_ih_l0[UNITS : 2 * UNITS]
            forget_gates += torch.linspace(0, 3, UNITS)

    def fresh_state(self, streams: int) -> State:
        return [torch.zeros(streams, *shape) for shape in [*self.past_shapes, (UNITS,), (UNITS,)]]

    def forward(self, inputs: Tensor, state: State) -> tuple[Tensor, Tensor, State]:
        """From [stream, frame, position, channel] to the log-odds of speech, and those of its shares."""
        *pasts, hidden, cells = state
        next_pasts = []
        values = inputs
        for shape, layer, past in zip(CONVOLUTIONS, self.convolutions, pasts):
            values = torch.cat([past, values], dim=1)
            next_pasts.append(values[:, -past.shape[1] :])
            values = convolve(layer, values, shape.dilation)
        patterns = values.flatten(2)
        values, (hidden, cells) = self.lstm(self.dense(patterns).relu(), (hidden[None], cells[None]))
        next_state = [part.detach() for part in [*next_pasts, hidden[0], cells[0]]]
        return self.output(values)[..., 0], self.shares(patterns), next_state

    @torch.no_grad()
    def detect(self, samples: np.ndarray) -> np.ndarray:
        """The probability of speech after each hop of a recording. The first hop completes no frame, and gets 0."""
        power = mel_power(samples)
        frames = len(power)
        # `convolve` needs a multiple of each dilation.
        power = torch.from_numpy(np.pad(power, ((0, -frames % CONVOLUTIONS[-1].dilation), (0, 0))))[None]
        inputs, _ = network_inputs(power, torch.zeros(1, 2, BANDS), is_fresh=torch.tensor([True]))
        log_odds, _, _ = self(inputs, self.fresh_state(1))
        return np.r_[0, log_odds[0, :frames].sigmoid().numpy()]
