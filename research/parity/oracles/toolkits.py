"""The front ends of transformers, SpeechBrain, Essentia and TensorFlow Lite Micro."""

import contextlib
import sys
from unittest import mock

import numpy as np

from common import db_per_neper, import_torchaudio, load, take, tensor

# What the extractors take when they are called, rather than when they are made.
CALL_ARGUMENTS = {
    "WhisperFeatureExtractor": ("do_normalize", "padding"),
    "SeamlessM4TFeatureExtractor": ("do_normalize_per_mel_bins",),
}
# Beside torchaudio's float32, these two have the same steps in NumPy's float64.
HAVE_FLOAT64 = ("ASTFeatureExtractor", "Speech2TextFeatureExtractor")


def hugging_face(samples, **config):
    import_torchaudio()
    import transformers

    transformers.logging.set_verbosity_error()
    name = config["feature_extractor_type"]
    kind = getattr(transformers, name)
    call = take(config, *CALL_ARGUMENTS.get(name, ()))
    in_numpy = mock.patch.object(sys.modules[kind.__module__], "is_speech_available", lambda: False, create=True)
    wants_float64 = samples.dtype == np.float64 and name in HAVE_FLOAT64
    samples = tensor(np.float32(samples)).numpy()
    with in_numpy if wants_float64 else contextlib.nullcontext():
        extractor = kind.from_dict(config)
        if name == "SpeechT5FeatureExtractor":
            result = extractor(audio_target=samples)
        else:
            result = extractor(samples, **call)
    return {"tensor": result[extractor.model_input_names[0]][0]}


def speech_brain(samples, **args):
    utilities = ("autocast", "checkpoints", "distributed", "filter_analysis", "logger")
    for name in utilities:
        sys.modules.setdefault(f"speechbrain.utils.{name}", mock.MagicMock())
    # This decorator only casts the input to float32.
    sys.modules["speechbrain.utils.autocast"].fwd_default_precision = lambda **_: lambda forward: forward
    layers = [f"speechbrain.nnet.{name}" for name in ("CNN", "normalization", "pooling")]
    module = load("speechbrain.lobes.features", *layers, "speechbrain.processing.vocal_features")

    waveform = tensor(samples)[None]
    kind = args.pop("class", "MFCC" if "n_mfcc" in args else "Fbank")
    return {"tensor": getattr(module, kind)(**args).eval().to(waveform.dtype)(waveform)[0]}


def essentia(samples, algorithm="TensorflowInputMusiCNN"):
    import essentia.standard as standard

    # The sizes at which the TensorflowPredict algorithms cut their frames, and the decibels in one unit.
    frame_size, hop_size, db_per_unit = {
        "TensorflowInputMusiCNN": (512, 256, 10),
        "TensorflowInputVGGish": (400, 160, db_per_neper(1)),
        "TensorflowInputTempoCNN": (1024, 512, None),
    }[algorithm]
    bands_of = getattr(standard, algorithm)()
    frames = standard.FrameGenerator(np.float32(samples), frameSize=frame_size, hopSize=hop_size)
    bands = np.array([bands_of(frame) for frame in frames])
    return {"logMel": bands, "dbPerUnit": db_per_unit} if db_per_unit else {"mel": bands}


def as_int16(samples):
    return np.clip(np.floor(np.float64(samples) * 32768 + 0.5), -32768, 32767).astype("<i2")


def judged_by_mean(bands, out_scale):
    """Each build of this code rounds a few filter weights its own way, and one such step can move a quiet band far."""
    return {"logMel": bands, "meanErrorScale": out_scale / 25.6}


def pymicro_features(samples):
    from pymicro_features import MicroFrontend

    frontend = MicroFrontend()
    hops = as_int16(samples)[: len(samples) // 160 * 160].reshape(-1, 160)
    frames = [frontend.process_samples(hop.tobytes()).features for hop in hops]
    return judged_by_mean(np.reshape([frame for frame in frames if frame], (-1, 40)), 25.6)


def micro_frontend_op(samples, out_scale=25.6, **args):
    import tensorflow as tf
    from tensorflow.lite.experimental.microfrontend.python.ops.audio_microfrontend_op import audio_microfrontend

    args = {"window_size": 30, "num_channels": 40} | args
    bands = audio_microfrontend(tf.constant(as_int16(samples)), out_type=tf.float32, **args).numpy()
    return judged_by_mean(bands / out_scale, out_scale)


ORACLES = {
    "huggingFace": hugging_face,
    "speechBrain": speech_brain,
    "essentia": essentia,
    "pymicro-features": pymicro_features,
    "micro-frontend-op": micro_frontend_op,
}
