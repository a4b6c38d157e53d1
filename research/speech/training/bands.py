"""From samples to the power of mel bands. src/features/speech/front-end.ts is its twin."""

import numpy as np
from scipy import fft, signal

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
