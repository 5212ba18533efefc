"""Lists the words that score enough at each plan's positions, and builds their index."""

from rnamotif.runtime.jit.decorators import entry, inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.scan.profile.kernels.sorting import sort_keys
from rnamotif.scan.profile.kernels.words import word_score
from rnamotif.scan.profile.structs import WORD_LENGTH, WordList

STEPS = WORD_LENGTH // 2


@inline
def _signed(byte: int) -> int:
    return (byte ^ 128) - 128


@kernel
def _extend(words: WordList, tables: Bytes, entry: int, step: int, word: int, score: int) -> None:
    plan = words.library.plans[words.plan]
    if step == STEPS:
        words.visits_left -= 1
        if word_score(words.library, plan, word, score) >= plan.word:
            if words.count < words.capacity:
                words.keys[words.count] = word << 32 | entry
            words.count += 1
        return
    for two in range(16):
        longer = score + _signed(tables[16 * step + two])
        if longer + words.best_after[step] >= plan.word and words.visits_left > 0:
            _extend(words, tables, entry, step + 1, word << 4 | two, longer)


@entry
def list_words(words: WordList) -> int:
    """Adds those of one plan, as far as there is room. 0 if it ran out of visits."""
    plan = words.library.plans[words.plan]
    for step in range(plan.length // 2 - STEPS + 1):
        first = plan.positions // 2 + step
        tables, best = words.library.ungapped_scores + 16 * first, 0
        for later in range(STEPS - 1, -1, -1):
            words.best_after[later], own = best, -128
            for two in range(16):
                own = max(own, _signed(tables[16 * later + two]))
            best += own
        _extend(words, tables, first << 8 | plan.ungapped, 0, 0, 0)
    return words.visits_left > 0


@entry
def index_words(words: WordList) -> int:
    """Fills the library's index, whose blocks are zero. Returns the number of distinct words."""
    index, distinct = words.library.index, 0
    sort_keys(words.keys, words.spare, words.count, 32, words.digits)
    for each in range(words.count):
        word = words.keys[each] >> 32
        index.entries[each] = words.keys[each]
        if not each or word != words.keys[each - 1] >> 32:
            index.starts[distinct] = each
            index.blocks[word >> 5] = (index.blocks[word >> 5] or distinct) | 1 << 32 + (word & 31)
            distinct += 1
    index.starts[distinct] = words.count
    return distinct
