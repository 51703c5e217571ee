"""Finds gloam's programs. Where there is no native gloam, Node.js runs the npm package gloam-baker."""

import os
import re
import shutil
from pathlib import Path

BAKER_SCRIPT = Path("gloam-baker", "src", "command.js")
# A Blender that is started from the desktop does not get the shell's PATH, so these are searched too.
NODE_FOLDERS = ["/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin", "~/.volta/bin"]


def find_node(chosen: str) -> str:
    if chosen:
        if not Path(chosen).is_file():
            raise ValueError(f"There is no {chosen}; correct Node.js in the add-on's preferences")
        return chosen
    of_nvm = sorted(Path.home().glob(".nvm/versions/node/*/bin"), reverse=True,
                    key=lambda folder: [int(number) for number in re.findall(r"\d+", folder.parent.name)])
    folders = [os.environ.get("PATH", ""), *(os.path.expanduser(folder) for folder in NODE_FOLDERS), *map(str, of_nvm)]
    found = shutil.which("node", path=os.pathsep.join(folders))
    if found is None:
        raise ValueError("Baking needs Node.js 18.19 or later; install it, or give its place in the preferences")
    return found


def command_for(program: Path, node: str) -> list[str]:
    """npm's gloam is a link to a script, or on Windows a batch file, which Cancel could not stop."""
    script = program.parent / "node_modules" / BAKER_SCRIPT if program.suffix.lower() == ".cmd" else program.resolve()
    return [find_node(node), str(script)] if script.suffix == ".js" and script.is_file() else [str(program)]


def find(name: str, folder: Path, program: str = "", node: str = "") -> list[str]:
    """The start of a command line. `folder` is the add-on's, and the rest are its preferences. Raises ValueError."""
    if program:
        chosen = Path(program)
        path = chosen if name == "gloam" else chosen.with_name(name + chosen.suffix)
        if not path.is_file():
            raise ValueError(f"There is no {path}; correct the gloam program in the add-on's preferences")
        return command_for(path, node)
    if found := shutil.which(name, path=os.pathsep.join([str(folder), str(folder.parent), os.environ.get("PATH", "")])):
        return command_for(Path(found), node)
    if name == "gloam" and (folder / BAKER_SCRIPT).is_file():
        return command_for(folder / BAKER_SCRIPT, node)
    raise ValueError(f"The {name} program was not found; give its place in the add-on's preferences")
