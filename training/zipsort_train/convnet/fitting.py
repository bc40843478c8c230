"""Fits a convolutional network to labelled ink."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import cycle

import numpy as np
from threadpoolctl import threadpool_limits
from tqdm import trange

from zipsort.arrays import Array, Image
from zipsort_train.convnet.network import ConvNet
from zipsort_train.descent import Adam, Muon
from zipsort_train.generator.chance import Chance

type Marking = Callable[[Array], tuple[float, Array]]
"""From answers to a loss, and the derivative by each answer of all that is to be learnt."""
type Source = Callable[[Chance, int], tuple[Image, Marking]]
"""Gives a lot of about the given size, and the way to mark the answers to it."""
type Report = Callable[[int, float], None]
"""Is told the number of each step, and its loss a row."""

ADAM_RATE_OF_MUON = 0.25
WARM_UP_STEPS = 60


@dataclass(frozen=True, kw_only=True)
class Course:
    """How to fit. The result does not depend on ``jobs``.

    Attributes:
        lots: How many a step learns from, each in a thread if there are ``jobs`` for them.
        size: Of a lot, as its source counts. A small one stays in the processor's cache.
        decay: Of the weights, as a share of the rate.
    """

    steps: int
    rate: float = 0.012
    decay: float = 0.03
    size: int
    lots: int = 4
    seed: int = 0
    jobs: int = 2

    def fit(
        self,
        network: ConvNet,
        sources: Sequence[Source],
        report: Report | None = None,
    ) -> None:
        """Change the network in place. A step's lots come from the sources in turn."""
        parameters = network.parameters
        # The first layer's few inputs and the last one's unlike outputs suit Adam better.
        optimisers = [
            Muon(values, self.decay)
            if 0 < index < len(parameters) - 2 and values.ndim == 2
            else Adam(values)
            for index, values in enumerate(parameters)
        ]

        def learn(seed: str, source: Source) -> tuple[float, list[Array]]:
            ink, marking = source(Chance(seed), self.size)
            answers, traces = network.forward(ink)
            loss, errors = marking(answers)
            return loss / len(answers), network.gradients(traces, errors)

        def move(optimiser: Adam | Muon, rate: float, *gradients: Array) -> None:
            share = ADAM_RATE_OF_MUON if isinstance(optimiser, Adam) else 1
            optimiser.step(np.sum(gradients, axis=0), share * rate)

        with threadpool_limits(1), ThreadPoolExecutor(self.jobs) as pool:
            for step in trange(self.steps, desc="fitting", disable=None, leave=False):
                seeds = [f"{self.seed} {step} {lot}" for lot in range(self.lots)]
                losses, gradients = zip(*pool.map(learn, seeds, cycle(sources)), strict=True)
                rate = self.rate * min((step + 1) / WARM_UP_STEPS, 1) * (1 - step / self.steps)
                list(pool.map(move, optimisers, [rate] * len(optimisers), *gradients))
                if report:
                    report(step, float(np.mean(losses)))
