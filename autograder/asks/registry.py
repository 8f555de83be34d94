"""Every kind of ask, by the word that follows `find` in a truss file."""

from collections.abc import Mapping

from autograder.asks.ask import Ask
from autograder.asks.kinds import FIND_KEY, FINDS, kind_of
from autograder.asks.table import SHARED_KEYS
from autograder.base.keys import Keys

ASKS: Mapping[str, type[Ask]] = {find: kind_of(find) for find in FINDS}
ASK_KEYS: Keys = {
    "find": FIND_KEY,
    **{name: key for kind in ASKS.values() for name, key in kind.keys.items()},
    **SHARED_KEYS,
}
