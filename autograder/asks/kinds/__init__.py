"""One module for each kind of question, named for its word in a truss file, with a `KIND`."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from autograder.asks.ask import Ask
from autograder.base.keys import Key

FINDS = tuple(module.name.replace("_", "-") for module in iter_modules(__path__))
FIND_KEY = Key('What to find, such as "forces" or "deflection".', {"enum": list(FINDS)})


@cache
def kind_of(find: str) -> type[Ask]:
    """It imports that kind alone, which keeps a short command quick."""
    kind: type[Ask] = import_module(f"{__name__}.{find.replace('-', '_')}").KIND
    return kind
