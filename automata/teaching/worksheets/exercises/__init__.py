"""What a sheet asks about decoding, which depends on the channel."""

from automata.teaching.worksheets.exercises.erasure import ErasureExercise
from automata.teaching.worksheets.exercises.exercise import Exercise
from automata.teaching.worksheets.exercises.noise import FlipExercise, GaussianExercise
from circuits import AWGN, BSC, InputError
from circuits.channels import Medium


def exercise_on(channel: Medium) -> Exercise:
    if channel.erasure is not None:
        return ErasureExercise(channel.erasure)
    if isinstance(channel, BSC):
        return FlipExercise(channel)
    if isinstance(channel, AWGN):
        return GaussianExercise(channel)
    raise InputError(f"there are no worksheets on {channel}; choose erasures, flips or Gaussian noise")
