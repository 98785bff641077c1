"""One module for each question: its request, its answer, its job on the coordinator and its work on a stage.

A client imports these too, and must start at once. So numpy and the kernels are imported where they are used.
"""

import importlib


def import_all() -> None:
    """A module makes its messages known as it is imported, so no list of questions is kept."""
    import pkgutil

    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
