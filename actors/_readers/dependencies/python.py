"""The imports among the modules of Python packages. grimp parses the files, and nothing is imported or run.

grimp's `build_graph` looks a package up by its name, and so would read an installed copy instead of the
user's. Its scanner takes a folder, so that is called directly.
"""

import functools
import os
import re
from pathlib import Path
from typing import Any, NamedTuple

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.collector import Collector
from actors._readers.dependencies.kinds import FUNCTION, TOP, TYPING, with_kinds
from actors._readers.dependencies.scopes import kinds_of_lines
from actors._text.conditions import matcher
from actors._text.decoding import Notify
from actors._text.extras import require_extra
from actors._text.options import ReadOptions
from actors._text.packages import INIT, is_python, python_files, python_folders
from actors._wording import option

_RELATIVE = re.compile(r"\bfrom\s*\.")


class _Package(NamedTuple):
    path: Path  # absolute: a folder, or the file of a lone module
    depth: int  # how many parts of the path make its name

    @property
    def name(self) -> str:
        return ".".join(self.path.parts[-self.depth :]).removesuffix(".py" * self.path.is_file())

    def modules(self) -> dict[str, list[str]]:
        """The `.py` files of each: none if it is compiled or a bare folder, and two if names clash."""
        if self.path.is_file():
            return {self.name: [str(self.path)]}
        modules: dict[str, list[str]] = {}
        own, start = self.name, len(str(self.path))
        for folder, files in python_folders(self.path):
            package = above = own + folder[start:].replace(os.sep, ".")
            for file in files:
                paths = modules.setdefault(
                    f"{package}.{file.partition('.')[0]}".removesuffix(".__init__"), []
                )
                paths += [os.path.join(folder, file)] * file.endswith(".py")
            while files and len(above) >= len(own):
                modules.setdefault(above, [])
                above = above.rpartition(".")[0]
        return modules

    def as_imported(self, lines: str) -> "_Package":
        """Only its imports can tell that it lies in a namespace package, as `google.cloud.storage` does."""
        for depth in range(self.depth + 1, len(self.path.parts)):
            longer = self._replace(depth=depth)
            if re.search(rf"(from|import) +{re.escape(longer.name)}\b", lines):
                return longer
        return self


class _Import(NamedTuple):
    importer: str
    line: int
    imported: str
    text: str
    is_lazy: bool


def read_python(folders: list[Path], options: ReadOptions, note: Notify) -> Parsed:
    require_extra("grimp", "python", "reading Python code")
    packages = [package for folder in folders for package in _packages_in(folder)]
    files, imports = _scan(packages, options)
    if all(_RELATIVE.search(found.text) for found in imports):  # Nothing confirms the packages' names.
        lines = "\n".join(found.text for found in _scan(packages, options, external=True)[1])
        if (renamed := [package.as_imported(lines) for package in packages]) != packages:
            files, imports = _scan(renamed, options)
    inits = {name for name, paths in files.items() if paths and os.path.basename(paths[0]) == INIT}
    # grimp takes a module that it cannot find for its package, which would then seem to import itself.
    imports = sorted(found for found in imports if not (found.imported == found.importer in inits))

    edges = Collector(folders[0], options)
    edges.columns.declare(["file", "line"])
    for name in files:
        edges.vertex(name)
    for found in imports:
        edges.add(edges.numbers[found.importer], edges.numbers[found.imported])
        if edges.columns.wanted:
            ending = f"/{INIT}" if found.importer in inits else ".py"
            edges.describe({"file": found.importer.replace(".", "/") + ending, "line": found.line})
    if not imports:
        note(f"{folders[0]}: none of its modules imports another. Is the folder named as it is imported?")

    kinds_in = functools.cache(lambda module: kinds_of_lines(Path(files[module][0]).read_bytes()))

    def kind_of(row: int) -> str:
        found = imports[row]
        kind = kinds_in(found.importer)[found.line - 1]
        return FUNCTION if found.is_lazy and kind == TOP else kind

    return with_kinds(edges.graph(), options, kind_of, (TYPING, FUNCTION))


def _packages_in(folder: Path) -> list[_Package]:
    """A folder without `__init__.py` is one that Python would search, as `src` is."""
    if not is_python(folder, "python"):
        raise InputError(f"{folder}: {option(format='python')} reads a folder; name that of the package")
    path = Path(os.path.abspath(folder))
    above = next((i for i, parent in enumerate(path.parents) if not (parent / INIT).is_file()), 0)
    if above or (path / INIT).is_file():
        return [_Package(path, 1 + above)]
    tops = {file.relative_to(path).parts[0] for file in python_files(path) if file.suffix == ".py"}
    if not tops:
        raise InputError(f"{folder}: the folder holds no Python code")
    return [_Package(path / top, 1) for top in sorted(tops)]


def _scan(
    packages: list[_Package], options: ReadOptions, external: bool = False
) -> tuple[dict[str, list[str]], list[_Import]]:
    """Each module's file, and all imports. Excluded modules are not opened, but may be imported."""
    from grimp import Module, exceptions
    from grimp.application.ports.modulefinder import FoundPackage, ModuleFile
    from grimp.application.scanning import scan_imports

    files: dict[str, list[str]] = {}
    found: set[Any] = set()
    for package in packages:
        modules = package.modules()
        for name, paths in modules.items():
            files.setdefault(name, []).extend(paths)
        coded = frozenset(ModuleFile(Module(name), 0) for name, paths in modules.items() if paths)
        namespaces = frozenset(name for name, paths in modules.items() if not paths)
        found.add(FoundPackage(package.name, str(package.path), coded, namespaces))
    exclusions = list(map(matcher, options.exclude))
    wanted = [name for name in files if files[name] and not any(test(name) for test in exclusions)]
    for name in (name for name in wanted if len(files[name]) > 1):
        raise InputError(f"{' and '.join(files[name])} are both the module {name}; {_way_out(name)}")
    try:
        scanned = scan_imports(
            [ModuleFile(Module(name), 0) for name in wanted],
            found_packages=found,
            include_external_packages=external,
            exclude_type_checking_imports=False,
        )
    except (exceptions.SourceSyntaxError, UnicodeError, OSError) as error:
        culprit = next((name for name in wanted if files[name][0] in str(error)), None)
        raise InputError(f"{error}; {_way_out(culprit)}") from None
    return files, [
        _Import(each.importer.name, each.line_number, each.imported.name, each.line_contents, each.is_lazy)
        for imports in scanned.values()
        for each in imports
    ]


def _way_out(module: str | None) -> str:
    return f"to do without that module, pass {option(exclude=module)}"
