"""Times `minimize(product(A, B, and))` from Python, beside automata-lib, on random DFAs."""

import random
import time
from collections.abc import Callable

from automata.fa.dfa import DFA

import autolang


def random_pair(size: int, rng: random.Random) -> tuple[DFA, autolang.Language]:
    """The same machine for each library."""
    moves = {state: {symbol: rng.randrange(size) for symbol in "ab"} for state in range(size)}
    accepting = {state for state in range(size) if rng.random() < 0.5}
    theirs = DFA(
        states=set(moves),
        input_symbols={"a", "b"},
        transitions=moves,
        initial_state=0,
        final_states=accepting,
    )
    rules = [f"{state}, {symbol} -> {to}" for state, row in moves.items() for symbol, to in row.items()]
    body = "\n".join(["start: 0", f"accept: {{{', '.join(map(str, accepting))}}}", *rules])
    return theirs, autolang.Session().eval(f"dfa M {{\n{body}\n}}\nM")


def best_of_three(work: Callable[[], int]) -> tuple[float, int]:
    runs = []
    for _ in range(3):
        start = time.perf_counter()
        size = work()
        runs.append((time.perf_counter() - start, size))
    return min(runs)


def compare(size: int) -> None:
    rng = random.Random(size)
    (their_a, our_a), (their_b, our_b) = random_pair(size, rng), random_pair(size, rng)
    theirs, their_size = best_of_three(lambda: len(their_a.intersection(their_b, minify=True).states))
    ours, our_size = best_of_three(
        lambda: autolang.size(autolang.minimize(autolang.product(our_a, our_b, "and")))
    )
    assert their_size == our_size, (their_size, our_size)
    print(f"| {size} | {our_size:,} | {theirs * 1e3:.2f} ms | {ours * 1e3:.2f} ms | {theirs / ours:.1f} |")


if __name__ == "__main__":
    import warnings

    warnings.simplefilter("ignore", autolang.AutoWarning)
    print("| states of each | of the result | automata-lib | Auto | times as fast |")
    for states in (5, 50, 300):
        compare(states)
