"""Libraries that only some users need, and that an extra of the package installs."""

from importlib import import_module
from types import ModuleType

from actors._errors import InputError


def require_extra(module: str, extra: str, work: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"{work} needs {module.partition('.')[0]}, which the `{extra}` extra installs: "
            f"pip install '.[{extra}]' in the source"
        ) from None
