"""One Python contender in a process of its own, on one thread. See ../contender.ts for the protocol."""

import json
import sys
import time
from unittest.mock import MagicMock

import numpy as np

job = json.loads(sys.argv[1])
load = job["workload"]
samples = np.fromfile(job["samplesPath"], dtype=np.float32)
sizes = {"n_fft": load["fftSize"], "win_length": load["windowSize"], "hop_length": load["hopSize"], "center": False}


def librosa_runner():
    import librosa

    def run():
        mel = librosa.feature.melspectrogram(y=samples, sr=load["rate"], n_mels=load["bands"], **sizes)
        log_mel = librosa.power_to_db(mel, top_db=None)
        return (librosa.feature.mfcc(S=log_mel, n_mfcc=load["coefficients"]) if load["coefficients"] else log_mel).T

    return run


def torchaudio_runner():
    import torch

    # The transforms are pure Python. The compiled extension, which they do not use, needs a CUDA build of torch.
    sys.modules["torchaudio._extension"] = MagicMock(_IS_TORCHAUDIO_EXT_AVAILABLE=False)
    import torchaudio

    torch.set_num_threads(1)
    mel = torchaudio.transforms.MelSpectrogram(
        load["rate"], n_mels=load["bands"], norm="slaney", mel_scale="slaney", **sizes
    )
    to_db = torchaudio.transforms.AmplitudeToDB()
    dct = torchaudio.functional.create_dct(load["coefficients"] or 1, load["bands"], "ortho")
    waveform = torch.from_numpy(samples)

    @torch.inference_mode()
    def run():
        log_mel = to_db(mel(waveform)).T
        return log_mel @ dct if load["coefficients"] else log_mel

    return run


def kaldi_runner():
    import kaldi_native_fbank as knf

    options = knf.MfccOptions() if load["coefficients"] else knf.FbankOptions()
    frame = options.frame_opts
    frame.samp_freq = load["rate"]
    # It truncates these to whole samples.
    frame.frame_length_ms = 1000 * (load["windowSize"] + 0.5) / load["rate"]
    frame.frame_shift_ms = 1000 * (load["hopSize"] + 0.5) / load["rate"]
    frame.round_to_power_of_two = load["fftSize"] > load["windowSize"]
    frame.window_type = "hann"
    frame.dither = frame.preemph_coeff = 0
    frame.remove_dc_offset = options.use_energy = False
    options.mel_opts.num_bins = load["bands"]
    if load["coefficients"]:
        options.num_ceps = load["coefficients"]
        options.cepstral_lifter = 0
    # Its binding takes a list several times faster than an array.
    waveform = samples.tolist()

    def run():
        online = (knf.OnlineMfcc if load["coefficients"] else knf.OnlineFbank)(options)
        online.accept_waveform(load["rate"], waveform)
        return [online.get_frame(index).copy() for index in range(online.num_frames_ready)]

    return run


run = {"librosa": librosa_runner, "torchaudio": torchaudio_runner, "kaldi": kaldi_runner}[job["module"]]()
print(json.dumps(run()[job["probeFrame"]].tolist()), flush=True)
for command in sys.stdin:
    if command.strip() == "paced":
        print("null", flush=True)
        continue
    start, frames = time.perf_counter(), 0
    while time.perf_counter() - start < job["roundSeconds"]:
        frames += len(run())
    print(1e6 * (time.perf_counter() - start) / frames, flush=True)
