"""Deal a stock with a secret: draw its trouble, and then histories until one shows it."""

import hashlib
from contextlib import suppress
from functools import lru_cache

import numpy as np

from ...assess.adapt import adapt
from ...assess.tuning.rerun import one_of_many
from ...errors import InputError
from ...stock import Stock
from .evidence import shows_plainly
from .history import history
from .troubles import CHANCES

MOST_DRAWS = 200  # the first or second usually serves
# Hashing is made slow, so that no student can try every class seed until one gives their own data.
HASH_ROUNDS = 50_000


def dealt(trouble: str, random: np.random.Generator, name: str) -> Stock:
    """A stock in which this trouble can be found. Its truth is in `.published`."""
    for _ in range(MOST_DRAWS):
        stock = history(trouble, random, name)
        with one_of_many(), suppress(InputError):
            if shows_plainly(trouble, adapt(stock)):
                return stock
    raise RuntimeError(f"None of {MOST_DRAWS} histories showed its trouble.")


def _with_any_trouble(seed: int, name: str) -> Stock:
    random = np.random.default_rng(seed)
    # The trouble is drawn once, and only the history again, or a faint trouble would become rare.
    trouble = str(random.choice(list(CHANCES), p=list(CHANCES.values())))
    return dealt(trouble, random, name)


@lru_cache(maxsize=32)
def practice_stock(number: int) -> Stock:
    """The stock of someone who studies alone, and picks this number.

    >>> practice_stock(7).name
    'Simulated practice stock 7'
    """
    return _with_any_trouble(number, f"Simulated practice stock {number}")


def class_stock(class_seed: int, who: str) -> Stock:
    """A student's stock. Its name follows from their id alone, and so says nothing of the seed.

    >>> class_stock(12345, "anna").name == class_stock(54321, "anna").name
    True
    """
    seed = hashlib.pbkdf2_hmac("sha256", str(class_seed).encode(), who.encode(), HASH_ROUNDS)
    label = int.from_bytes(hashlib.sha256(who.encode()).digest()) % 10**6
    return _with_any_trouble(int.from_bytes(seed), f"Simulated secret stock {label:06d}")
