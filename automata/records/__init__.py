"""A run, kept: in memory, as a trace, as waveforms, or phase by phase."""
