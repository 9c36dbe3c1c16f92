"""The floquet-teach command: copy the lessons into a folder, and open the first in JupyterLab."""

import argparse
import difflib
import json
import os
import re
import shlex
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .copies import FIRST_LESSON, copy_lessons, lessons
from .links import binder_link, nbgitpuller_link

# JupyterLab options that take no value. After any other, the next word is that option's value.
SWITCHES = {"--no-browser", "--allow-root", "--debug", "--collaborative", "--custom-css", "-y"}


def parser() -> argparse.ArgumentParser:
    """Describe the command's own options."""
    result = argparse.ArgumentParser(
        prog="floquet-teach",
        description="Copy the lessons into FOLDER and open them in JupyterLab. "
        "A file that is already there is never changed.",
        epilog="Any other option, such as --no-browser or --port 9000, goes to JupyterLab.",
        allow_abbrev=False,
    )
    add = result.add_argument
    add(
        "folder",
        nargs="?",
        default="floquet-lessons",
        metavar="FOLDER",
        help="default: %(default)s",
    )
    add("--copy-only", action="store_true", help="stop after copying")
    add(
        "--fresh-copies",
        action="store_true",
        help="put the course's version beside each lesson that differs",
    )
    add(
        "--without-solutions",
        action="store_true",
        help="leave the worked solutions out, for homework",
    )
    add(
        "--links", metavar="REPOSITORY_URL", help="print each lesson's Binder and nbgitpuller links"
    )
    add("--hub", metavar="URL", help="with --links: the address of your JupyterHub")
    add("--branch", metavar="NAME", help="with --links: the branch, if not the default one")
    return result


def own_options() -> set[str]:
    """Return the names of the command's own options."""
    return {"--help", *re.findall(r"\[(-[\w-]+)", parser().format_usage())}


def split_arguments(words: Sequence[str]) -> tuple[list[str], list[str]]:
    """Separate our arguments from JupyterLab's, so that 9000 in --port 9000 is no folder."""
    own: list[str] = []
    others: list[str] = []
    known, takes_value = own_options(), False
    for word in words:
        foreign = word.partition("=")[0] not in known if word.startswith("-") else takes_value
        (others if foreign else own).append(word)
        takes_value = foreign and word.startswith("-") and "=" not in word and word not in SWITCHES
    return own, others


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    own, for_jupyter = split_arguments(sys.argv[1:] if arguments is None else arguments)
    options = parser().parse_args(own)
    misspelt = any(
        difflib.get_close_matches(word, own_options(), cutoff=0.85) for word in for_jupyter
    )
    if misspelt or (for_jupyter and (options.copy_only or options.links)):
        parser().error(f"unrecognized arguments: {' '.join(for_jupyter)}")
    folder = Path(options.folder).expanduser()
    try:
        if options.links is not None:
            print_links(options.links, options.hub, options.branch)
            return 0
        report = copy_lessons(
            folder, fresh=options.fresh_copies, solutions=not options.without_solutions
        )
    except ValueError as error:
        print(f"floquet-teach: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # The links were piped into something that stopped reading.
        return 0
    except OSError as error:
        print(
            f"floquet-teach: cannot write to {folder}: {error.strerror}. Name another folder.",
            file=sys.stderr,
        )
        return 1
    except KeyboardInterrupt:
        print("floquet-teach: interrupted. Run it again to copy the rest.", file=sys.stderr)
        return 130

    print(f"Lessons in {folder}: {len(report.copied)} copied, {report.kept} already there.")
    for name, beside in report.differing.items():
        print(
            f"Kept your {name}, which differs from the course's"
            + (f"; see {beside}." if beside else ".")
        )
    if None in report.differing.values():
        again = [str(folder), "--copy-only", "--fresh-copies"] + [
            "--without-solutions"
        ] * options.without_solutions
        print(f"To get the course's version beside yours: floquet-teach {shlex.join(again)}")
    sys.stdout.flush()
    return 0 if options.copy_only else open_lab(folder, for_jupyter)


def print_links(repository: str, hub: str | None, branch: str | None) -> None:
    """Print two links for each lesson."""
    for lesson in lessons():
        binder = binder_link(repository, lesson.name, branch)
        puller = nbgitpuller_link(repository, lesson.name, hub or "https://YOUR-HUB", branch)
        print(f"{lesson.stem}\n  Binder:      {binder}\n  nbgitpuller: {puller}")
    if not hub:
        print("\nReplace YOUR-HUB with your JupyterHub's address, or give it with --hub.")


def open_lab(folder: Path, arguments: list[str]) -> int:
    """Run JupyterLab in this process, until it is stopped."""
    from jupyterlab.labapp import LabApp

    # A "python3" kernel that the user installed earlier would lack this package. Ours goes first.
    with tempfile.TemporaryDirectory(prefix="floquet-teach-") as data:
        kernel = Path(data, "kernels", "python3")
        kernel.mkdir(parents=True)
        specification = {
            "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
            "display_name": "Python 3 (ipykernel)",
            "language": "python",
        }
        (kernel / "kernel.json").write_text(json.dumps(specification), encoding="utf-8")
        os.environ["JUPYTER_PATH"] = os.pathsep.join(
            filter(None, [data, os.environ.get("JUPYTER_PATH")])
        )
        defaults = {
            "--ServerApp.root_dir": folder.resolve(),
            "--LabApp.default_url": f"/lab/tree/{FIRST_LESSON}",
        }
        given = {word.partition("=")[0] for word in arguments}
        LabApp.launch_instance(
            [f"{k}={v}" for k, v in defaults.items() if k not in given] + arguments
        )
    return 0
