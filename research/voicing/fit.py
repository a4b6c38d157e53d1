"""Fits the voicing network to a file of float rows, and prints its weights as JSON.

A row holds the cues, of which the first is always 1, and then what a pitch in that frame gains, or loses if negative.
"""

import json
import sys

import numpy as np
from sklearn.neural_network import MLPClassifier

HIDDEN_UNITS = 16
DRAWS = 300_000

rows = np.fromfile(sys.argv[1], np.float32).reshape(-1, int(sys.argv[2]) + 1).astype(float)
stakes = np.abs(rows[:, -1])
drawn = rows[np.random.default_rng(1).choice(len(rows), DRAWS, p=stakes / stakes.sum())]
cues, is_pitch = drawn[:, 1:-1], drawn[:, -1] > 0
mean, deviation = cues.mean(0), cues.std(0)

network = MLPClassifier([HIDDEN_UNITS], alpha=0.03, batch_size=1024, learning_rate_init=0.005, random_state=1)
network.fit((cues - mean) / deviation, is_pitch)

hidden = network.coefs_[0].T / deviation
biases = network.intercepts_[0] - hidden @ mean
output = np.append(network.coefs_[1], network.intercepts_[1])
weights = {"hidden": np.column_stack([biases, hidden]).round(3).tolist(), "output": output.round(3).tolist()}
json.dump(weights, sys.stdout)
