"""What the oracles share.

An oracle takes samples and a preset's arguments, and hands those arguments to the real library unchanged, so that
the library's own defaults apply. It returns matrices of frames by columns, named after melstream's features, and:

  dbPerUnit  the change in the sound's level, in dB, that moves logMel by one: one number, or one for each column
  levels     the bands in dB, where logMel itself no longer tells which are loud; NaN for a column that is no band
  meanErrorScale  if only the mean error of logMel is bounded: what takes it to the unit of that tolerance

An oracle for `modelInput` returns one array instead: `tensor`, as the model gets it but without a batch axis.
"""

import functools
import importlib
import math
import os
import sys
import types
from unittest import mock

import numpy as np


def take(args, *names):
    """Removes and returns those of the named arguments that were given."""
    return {name: args.pop(name) for name in names if name in args}


def db_per_neper(exponent):
    """The decibels in one unit of ln |X|^exponent."""
    return 20 / exponent / math.log(10)


def tensor(samples):
    """The samples for PyTorch, which then builds its windows and filters in their precision too."""
    import torch

    waveform = torch.from_numpy(np.array(samples))
    torch.set_default_dtype(waveform.dtype)
    return waveform


def import_torchaudio():
    """torchaudio without its compiled extension, which no transform uses and which needs a CUDA build of torch."""
    sys.modules.setdefault("torchaudio._extension", mock.MagicMock(_IS_TORCHAUDIO_EXT_AVAILABLE=False))
    import torchaudio

    return torchaudio


@functools.cache
def load(name, *unused):
    """Imports one module. Its packages' __init__ files are skipped, and its `unused` imports are left empty."""
    parts = name.split(".")
    for depth in range(1, len(parts)):
        package = types.ModuleType(".".join(parts[:depth]))
        package.__path__ = [os.path.join(os.environ["MODEL_SOURCES"], *parts[:depth])]
        sys.modules.setdefault(package.__name__, package)
    for module in unused:
        sys.modules.setdefault(module, mock.MagicMock())
    return importlib.import_module(name)


def deltas(result, first, second, min_frames):
    """The deltas of logMel and mfcc, by two functions of a matrix."""
    if len(result["mfcc"]) < min_frames:
        return {}
    orders = {"Delta": first, "Delta2": second}
    return {name + suffix: of(result[name]) for name in ("logMel", "mfcc") for suffix, of in orders.items()}
