"""Choosing channels: a t-test, a genetic algorithm, and what the two agree on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.predict.features import Locking, spread_evenly
from nfb_tui.predict.method import TRAINING_EPOCHS_A_PERSON

LEAST_CHANNELS = 3
_SIGNIFICANCE = 0.05
_POPULATION = 60
_CROSSOVER_SHARE, _MUTATION_SHARE, _BIT_RATE = 0.7, 0.3, 0.01
_LEAST_CHANGE, _PATIENCE, _MOST_GENERATIONS = 1e-6, 25, 300
_SEPARATION_WEIGHT = 0.2
_LEAST_VARIANCE = 1e-8


@dataclass(frozen=True)
class Selection:
    """The indices of the channels that the t-test and the genetic algorithm each chose."""

    by_t_test: list[int]
    by_genetic: list[int]

    @property
    def fell_back(self) -> bool:
        """Whether the two agreed on too few channels, so the genetic algorithm decided alone."""
        return self.chosen != sorted(set(self.by_t_test) & set(self.by_genetic))

    @property
    def chosen(self) -> list[int]:
        """The intersection or, if that is too small, the genetic algorithm's choice."""
        both = sorted(set(self.by_t_test) & set(self.by_genetic))
        return both if len(both) >= LEAST_CHANNELS else self.by_genetic


def select_channels(
    locking: Sequence[Locking], is_positive: Flags, channel_count: int, seed: int
) -> Selection:
    means = np.array([person.mean(axis=0) for person in locking], float)
    t, p = pair_t_tests(means, is_positive)
    by_t_test = (_channel_p_values(p, channel_count) < _SIGNIFICANCE).all(axis=0)
    cost = _cost(locking, means, is_positive, t, channel_count)
    by_genetic = evolve(cost, channel_count, np.random.default_rng(seed))
    return Selection(np.flatnonzero(by_t_test).tolist(), np.flatnonzero(by_genetic).tolist())


def pair_t_tests(means: Floats, is_positive: Flags) -> tuple[Floats, Floats]:
    """Return t and p for each band and pair. Each person counts as one observation."""
    summaries = [
        (group.mean(axis=0), np.sqrt(group.var(axis=0, ddof=1) + _LEAST_VARIANCE), len(group))
        for group in (means[is_positive], means[~is_positive])
    ]
    t, p = stats.ttest_ind_from_stats(*summaries[0], *summaries[1])
    return t, p


def _channel_p_values(p: Floats, channel_count: int) -> Floats:
    """Combine the p-values of each channel's pairs by Simes's method, as bands × channels."""
    first, second = np.triu_indices(channel_count, 1)
    own = np.array([np.flatnonzero((first == c) | (second == c)) for c in range(channel_count)])
    ranks = np.arange(1, channel_count)
    combined: Floats = (np.sort(p[:, own], axis=-1) * len(ranks) / ranks).min(axis=-1)
    return combined


def _cost(
    locking: Sequence[Locking], means: Floats, is_positive: Flags, t: Floats, channel_count: int
) -> Callable[[Flags], Floats]:
    """The error on each person's epochs of a nearest-mean classifier fitted to the others.

    That classifier's vote is a sum over pairs, so a whole population costs one matrix product.
    The error alone is flat among good sets and noisy among the rest; a reward for separation per
    channel steadies it.
    """
    epochs = [person[spread_evenly(len(person), TRAINING_EPOCHS_A_PERSON)] for person in locking]
    variance = np.concatenate(epochs).var(axis=0) + _LEAST_VARIANCE
    votes, weights = [], []
    for person, own_epochs in enumerate(epochs):
        alike = is_positive == is_positive[person]
        own = (means[alike].sum(axis=0) - means[person]) / (alike.sum() - 1)
        other = means[~alike].mean(axis=0)
        votes.append(((own_epochs - (own + other) / 2) * (own - other) / variance).sum(axis=1))
        weights.append(np.full(len(own_epochs), 0.5 / alike.sum() / len(own_epochs)))
    vote, weight = np.concatenate(votes).astype(np.float32), np.concatenate(weights)
    separation = (t**2).sum(axis=0) + _LEAST_VARIANCE
    first, second = np.triu_indices(channel_count, 1)

    def cost(population: Flags) -> Floats:
        pairs = (population[:, first] & population[:, second]).astype(np.float32)
        error = (pairs @ vote.T <= 0) @ weight
        sizes = population.sum(axis=1)
        per_channel = pairs @ separation / np.maximum(sizes, 1)
        costs = error - _SEPARATION_WEIGHT * np.log(np.maximum(per_channel, _LEAST_VARIANCE))
        return np.where(sizes >= min(LEAST_CHANNELS, channel_count), costs, np.inf)

    return cost


def evolve(cost: Callable[[Flags], Floats], bits: int, random: np.random.Generator) -> Flags:
    """Return the cheapest string of bits that a genetic algorithm finds."""
    population = random.random((_POPULATION, bits)) < random.uniform(0.1, 0.9, (_POPULATION, 1))
    population[0] = True
    costs = cost(population)
    best = [costs.min()]
    children, mutants = round(_CROSSOVER_SHARE * _POPULATION), round(_MUTATION_SHARE * _POPULATION)
    for _ in range(_MOST_GENERATIONS):
        rivals = random.integers(len(population), size=(2, 2 * children + mutants))
        parents = population[np.where(costs[rivals[0]] < costs[rivals[1]], *rivals)]
        mothers, fathers, cloned = np.split(parents, [children, 2 * children])
        crossed = np.where(random.random(mothers.shape) < 0.5, mothers, fathers)
        flips = random.random(cloned.shape) < _BIT_RATE
        flips[range(mutants), random.integers(bits, size=mutants)] = True  # or most would be copies
        young = np.concatenate([crossed, cloned ^ flips])
        population, costs = np.concatenate([population, young]), np.append(costs, cost(young))
        # Copies would crowd out the variety that crossover feeds on.
        distinct = np.unique(np.packbits(population, axis=1), axis=0, return_index=True)[1]
        survivors = distinct[np.argsort(costs[distinct], kind="stable")[:_POPULATION]]
        population, costs = population[survivors], costs[survivors]
        best.append(costs[0])
        if len(best) > _PATIENCE and best[-_PATIENCE - 1] - best[-1] < _LEAST_CHANGE:
            break
    fittest: Flags = population[0]
    return fittest
