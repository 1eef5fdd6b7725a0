"""What a sheet asks about decoding, which depends on the channel."""

from automata.teaching.worksheets.exercises.erasure import ErasureExercise
from automata.teaching.worksheets.exercises.exercise import Exercise
from automata.teaching.worksheets.exercises.noise import FlipExercise, GaussianExercise
from circuits import AWGN, BSC
from circuits.channels import Channel


def exercise_on(channel: Channel) -> Exercise:
    if isinstance(channel, BSC):
        return FlipExercise(channel)
    return GaussianExercise(channel) if isinstance(channel, AWGN) else ErasureExercise(channel)
