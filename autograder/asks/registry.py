"""Every kind of ask, by the word that follows `find` in a truss file."""

from collections.abc import Mapping
from importlib import import_module
from pkgutil import iter_modules

from autograder.asks import kinds
from autograder.asks.ask import Ask
from autograder.asks.table import SHARED_KEYS
from autograder.base.keys import Key, Keys

_MODULES = [import_module(f"{kinds.__name__}.{m.name}") for m in iter_modules(kinds.__path__)]
ASKS: Mapping[str, type[Ask]] = {module.KIND.find: module.KIND for module in _MODULES}
ASK_KEYS: Keys = {
    "find": Key('What to find, such as "forces" or "deflection".', {"enum": list(ASKS)}),
    **{name: key for kind in ASKS.values() for name, key in kind.keys.items()},
    **SHARED_KEYS,
}
