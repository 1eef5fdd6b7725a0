"""Where the modules now are that the pickles and scripts of earlier releases name."""

HOMES = {
    # Of release 1.0.0.
    "activation": "engine.activation",
    "block": "model.blocks.block",
    "devices": "model.devices",
    "errors": "model.errors",
    "explanation": "diagnosis.explanation",
    "failures": "diagnosis.failures",
    "record": "records.record",
    "result": "engine.result",
    "simulation": "engine.simulation",
    "trace": "records.trace",
    "waveforms": "records.waveforms",
    # Of release 1.1.0.
    "model.block": "model.blocks.block",
    "model.equations": "decoders.ml.equations",
    "model.erasure": "model.alphabets.appendix",
    "model.lists_words": "decoders.scl.words",
    "model.noise": "decoders.sc.ratios",
    "model.paths": "decoders.scl.paths",
    "model.rules": "model.alphabets.rules",
}
