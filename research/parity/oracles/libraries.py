"""The general audio libraries. Each is imported on first use, as some take seconds."""

import logging
import math

import numpy as np
import scipy.fft
import scipy.ndimage

from common import db_per_neper, deltas, import_torchaudio, take, tensor


def reflects_too_little(length, args):
    """librosa pads only the tail that its last frames cover. If that is half a frame, the last sample is wrong."""
    half = args.get("n_fft", 2048) // 2
    hop = args.get("hop_length", 512) or 0
    is_reflected = args.get("center", True) and args.get("pad_mode") == "reflect"
    return is_reflected and hop >= half and length % hop == 0


def librosa_features(y, sr=22050, pcen={}, delta={}, to_db="power_to_db", **args):
    import librosa

    levels = take(args, "ref", "amin", "top_db")
    cepstrum = take(args, "n_mfcc", "dct_type", "lifter")
    is_amplitude = to_db == "amplitude_to_db"
    if levels.get("ref") == "max":
        levels["ref"] = np.max
    if "mel_norm" in args or args.get("norm") == "ortho":
        cepstrum |= take(args, "norm", "mel_norm")
    filter_norm = {"norm": cepstrum["mel_norm"]} if "mel_norm" in cepstrum else {}
    if isinstance(args.get("window"), list):
        args["window"] = np.array(args["window"])

    if reflects_too_little(len(y), args):
        y = np.pad(y, args.get("n_fft", 2048) // 2, "reflect")
        args["center"] = False

    mel = librosa.feature.melspectrogram(y=y, sr=sr, dtype=y.dtype, **args, **filter_norm)
    log_mel = getattr(librosa, to_db)(mel, **levels)
    if levels or is_amplitude or "norm" in args:
        mfcc = librosa.feature.mfcc(S=log_mel, **cepstrum)
    else:
        mfcc = librosa.feature.mfcc(y=y, sr=sr, dtype=y.dtype, **args, **cepstrum)

    stft = {"hop_length": 512} | take(args, "n_fft", "hop_length", "win_length", "window", "center", "pad_mode")
    hop = stft["hop_length"] or (stft.get("win_length") or stft.get("n_fft", 2048)) // 4
    pcen = {"sr": sr, "hop_length": hop} | pcen
    scaled = mel * pcen.pop("scale", 1)
    result = {
        "magnitude": np.abs(librosa.stft(y, **stft)).T,
        "mel": mel.T,
        "logMel": log_mel.T,
        "mfcc": mfcc.T,
        "pcen": librosa.pcen(scaled, **pcen).T,
        "dbPerUnit": (1 if is_amplitude else 2) / args.get("power", 2),
    }

    def order(n):
        return lambda matrix: librosa.feature.delta(matrix, order=n, axis=0, **delta)

    return result | deltas(result, order(1), order(2), delta.get("width", 9))


def torchaudio_deltas(result, args):
    def slope(matrix):
        return import_torchaudio().functional.compute_deltas(matrix.T, **args).T

    return deltas(result, slope, lambda matrix: slope(slope(matrix)), 9)


def torchaudio_features(samples, delta={}, **args):
    import torch

    transforms = import_torchaudio().transforms
    waveform = tensor(samples)
    rate = take(args, "sample_rate")
    to_db = take(args, "stype", "top_db")
    cepstrum = take(args, "n_mfcc", "dct_type", "log_mels")
    if "melkwargs" in args or args.get("norm") == "ortho":
        cepstrum |= take(args, "norm")
    args = args.get("melkwargs", args)
    if window := args.get("window_fn"):
        args["window_fn"] = getattr(torch, window) if isinstance(window, str) else lambda _: torch.tensor(window)

    transform = transforms.MelSpectrogram(**rate, **args)
    mel = transform(waveform)
    log_mels = cepstrum.get("log_mels")
    db_per_unit = (1 if to_db.get("stype") == "magnitude" else 2) / transform.power
    result = {
        "magnitude": (transform.spectrogram(waveform) ** (1 / transform.power)).T,
        "mel": mel.T,
        "logMel": (torch.log(mel + 1e-6) if log_mels else transforms.AmplitudeToDB(**to_db)(mel)).T,
        "mfcc": transforms.MFCC(**rate, **cepstrum, melkwargs=args)(waveform).T,
        "dbPerUnit": db_per_neper(transform.power) if log_mels else db_per_unit,
    }
    return result | torchaudio_deltas(result, delta)


def kaldi_features(samples, delta={}, use_power=True, **args):
    kaldi = import_torchaudio().compliance.kaldi
    waveform = tensor(samples)[None]
    cepstrum = take(args, "num_ceps", "cepstral_lifter")

    def fbank(**changes):
        return kaldi.fbank(waveform, use_power=use_power, **args | changes)

    mel = fbank(use_log_fbank=False, use_energy=False, subtract_mean=False)
    result = {"mel": mel, "logMel": fbank(), "dbPerUnit": db_per_neper(2 if use_power else 1)}
    if args.get("subtract_mean") or args.get("use_energy"):
        levels = fbank(subtract_mean=False).numpy() * result["dbPerUnit"]
        if args.get("use_energy"):
            levels[:, -1 if args.get("htk_compat") else 0] = np.nan
        result["levels"] = levels
    if not use_power:
        return result
    result["mfcc"] = kaldi.mfcc(waveform, **args, **cepstrum)
    return result | torchaudio_deltas(result, delta)


def kaldi_native_features(samples, **args):
    """kaldi-native-fbank, which is Kaldi's own C++, with the three defaults in which torchaudio differs from it."""
    return run_kaldi_native(samples, {"dither": 0, "energy_floor": 1, "use_energy": False} | args)


def kaldi_program_features(samples, defaults, delta={}, **args):
    """The same with its own defaults, on 16-bit values as Kaldi's programs read them, and then add-deltas."""
    result = run_kaldi_native(samples * 32768, {"dither": 0} | args)
    half = delta.get("win_length", 5) // 2
    slope = np.arange(-half, half + 1) / np.sum(np.arange(-half, half + 1) ** 2)

    # No package has add-deltas. It convolves the slope's weights for each order, and repeats the outer frames.
    def weighing(weights):
        return lambda matrix: scipy.ndimage.correlate1d(np.float64(matrix), weights, axis=0, mode="nearest")

    return result | deltas(result, weighing(slope), weighing(np.convolve(slope, slope)), 9)


def run_kaldi_native(samples, args):
    import kaldi_native_fbank as native

    names = {
        "sample_frequency": "samp_freq",
        "frame_length": "frame_length_ms",
        "frame_shift": "frame_shift_ms",
        "preemphasis_coefficient": "preemph_coeff",
        "num_mel_bins": "num_bins",
    }

    def run(options, computer):
        for name, value in args.items():
            name = names.get(name, name)
            for group in (options, options.frame_opts, options.mel_opts):
                if hasattr(group, name):
                    setattr(group, name, value)
        stream = computer(options)
        stream.accept_waveform(options.frame_opts.samp_freq, samples.tolist())
        stream.input_finished()
        frames = [stream.get_frame(index) for index in range(stream.num_frames_ready)]
        return np.array(frames) if frames else np.zeros((0, 0))

    log_mel = run(native.FbankOptions(), native.OnlineFbank)
    return {"logMel": log_mel, "mfcc": run(native.MfccOptions(), native.OnlineMfcc), "dbPerUnit": db_per_neper(2)}


def tf_signal_features(samples, frame_length=256, power=1, log_offset=1e-6, num_mfccs=None, **args):
    import tensorflow as tf

    stft = {"frame_step": frame_length // 2} | take(args, "frame_step", "fft_length", "window_fn", "pad_end")
    if window := stft.get("window_fn"):
        named = isinstance(window, str)
        stft["window_fn"] = getattr(tf.signal, window) if named else lambda _, dtype: tf.constant(window, dtype)
    magnitude = tf.abs(tf.signal.stft(samples, frame_length, **stft))
    args.setdefault("num_spectrogram_bins", magnitude.shape[-1])
    mel = magnitude**power @ tf.signal.linear_to_mel_weight_matrix(dtype=magnitude.dtype, **args)
    log_mel = tf.math.log(mel + log_offset)
    mfcc = tf.signal.mfccs_from_log_mel_spectrograms(log_mel)[:, :num_mfccs]
    return {"magnitude": magnitude, "mel": mel, "logMel": log_mel, "mfcc": mfcc, "dbPerUnit": db_per_neper(power)}


def tf_mfcc_op_features(samples, sample_rate=16000, **args):
    from tensorflow import raw_ops

    framing = take(args, "window_size", "stride", "magnitude_squared")
    squared = framing.get("magnitude_squared")
    spectrogram = raw_ops.AudioSpectrogram(input=np.float32(samples[:, None]), **framing)

    def mfcc(**changes):
        return raw_ops.Mfcc(spectrogram=spectrogram, sample_rate=sample_rate, **args | changes)[0].numpy()

    # The op keeps its bands to itself, but all of their coefficients give them back.
    cepstrum = np.float64(mfcc(dct_coefficient_count=args.get("filterbank_channel_count", 40)))
    cepstrum[:, 0] /= np.sqrt(2)
    return {
        "power" if squared else "magnitude": spectrogram[0],
        "logMel": scipy.fft.idct(cepstrum, norm="ortho"),
        "mfcc": mfcc(),
        "dbPerUnit": db_per_neper(1 if squared else 0.5),
    }


def python_speech_features_features(samples, delta={}, **args):
    import python_speech_features as reference

    logging.disable(logging.WARNING)
    cepstrum = take(args, "numcep", "ceplifter", "appendEnergy")
    if args.get("nfft", 512) is None:
        # Only the source after the last release takes None: the power of two that holds a frame.
        args["nfft"] = 2 ** math.ceil(math.log2(args.get("winlen", 0.025) * args.get("samplerate", 16000)))
    if window := args.get("winfunc"):
        args["winfunc"] = getattr(np, window) if isinstance(window, str) else lambda _: np.array(window)
    if window == "blackman":
        # NumPy leaves -1e-17 at the ends, where the formula gives 0.
        args["winfunc"] = lambda size: np.maximum(np.blackman(size), 0)
    mel, _ = reference.fbank(samples, **args)
    result = {
        # fbank has already put its floor in place of zeros, which melstream does only on the way to logMel.
        "mel": np.where(mel == np.finfo(float).eps, 0, mel),
        # logfbank takes no window.
        "logMel": np.log(mel) if window else reference.logfbank(samples, **args),
        "mfcc": reference.mfcc(samples, **args, **cepstrum),
        "dbPerUnit": db_per_neper(2),
    }

    def slope(matrix):
        return reference.delta(matrix, delta.get("N", 2))

    return result | deltas(result, slope, lambda matrix: slope(slope(matrix)), 9)


def upsampled(samples, factor):
    """The same sound at a higher rate. Zeros in its spectrum lose nothing near half the old rate, as a filter would."""
    return {"samples": factor * scipy.fft.irfft(scipy.fft.rfft(samples), factor * len(samples))[:, None]}


ORACLES = {
    "upsampled": upsampled,
    "librosa": librosa_features,
    "torchaudio": torchaudio_features,
    "kaldi": kaldi_features,
    "kaldi-native-fbank": kaldi_native_features,
    "kaldi-programs": kaldi_program_features,
    "tf.signal": tf_signal_features,
    "tf-mfcc-op": tf_mfcc_op_features,
    "pythonSpeechFeatures": python_speech_features_features,
}
