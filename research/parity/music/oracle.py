"""Runs librosa on each job of a JSON list on stdin, and writes its results beside the job's samples."""

import json
import sys

import librosa
import numpy as np


def descriptors(y, sr, n_fft, hop_length):
    spectral = dict(y=y, n_fft=n_fft, hop_length=hop_length)
    framed = dict(y=y, frame_length=n_fft, hop_length=hop_length)
    feature = librosa.feature
    return {
        "spectralCentroid": feature.spectral_centroid(sr=sr, **spectral),
        "spectralSpread": feature.spectral_bandwidth(sr=sr, **spectral),
        "spectralRolloff": feature.spectral_rolloff(sr=sr, **spectral),
        "spectralFlatness": feature.spectral_flatness(**spectral),
        "zeroCrossingRate": feature.zero_crossing_rate(**framed),
        "rms": feature.rms(**framed),
        "chroma": feature.chroma_stft(sr=sr, tuning=0, **spectral),
    }


def pitch(y, sr, n_fft, hop_length):
    lowest, highest = librosa.note_to_hz(["C2", "C7"])
    hz, _, _ = librosa.pyin(y, sr=sr, fmin=lowest, fmax=highest, frame_length=n_fft, hop_length=hop_length, fill_na=0)
    return {"pitch": hz}


def onsets(y, sr, n_fft, hop_length):
    envelope = librosa.onset.onset_strength(y=y, sr=sr, n_fft=n_fft, hop_length=hop_length)
    return {"times": librosa.onset.onset_detect(onset_envelope=envelope, sr=sr, hop_length=hop_length, units="time")}


for job in json.load(sys.stdin):
    task = {"descriptors": descriptors, "pitch": pitch, "onsets": onsets}[job["task"]]
    results = task(np.fromfile(job["path"], np.float32), job["rate"], job["fftSize"], job["hopSize"])
    with open(job["path"] + ".json", "w") as file:
        json.dump({name: values.T.ravel().tolist() for name, values in results.items()}, file)
