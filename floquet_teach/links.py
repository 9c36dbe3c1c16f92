"""Links that open a lesson on Binder, or on a JupyterHub through nbgitpuller."""

import re
from urllib.parse import quote, urlencode, urlsplit


def web_address(repository: str) -> str:
    """Return a repository's web address, given that or its git@host:path form."""
    parts = urlsplit(re.sub(r"^git@([^:/]+):", r"https://\1/", repository.strip()))
    path = parts.path.rstrip("/").removesuffix(".git")
    if parts.scheme not in ("http", "https") or not parts.hostname or not path:
        raise ValueError(
            f"{repository!r} is not a repository address like https://github.com/OWNER/NAME."
        )
    if parts.username:
        raise ValueError("The address holds a user name or a token. Remove it: links are public.")
    if parts.hostname == "github.com" and path.count("/") != 2:
        raise ValueError(
            f"{repository!r} should end at the repository: https://github.com/OWNER/NAME."
        )
    return f"{parts.scheme}://{parts.netloc}{path}"


def binder_link(repository: str, lesson: str, branch: str | None = None) -> str:
    """Return the link that builds the repository on mybinder.org and opens a lesson."""
    address = web_address(repository)
    parts = urlsplit(address)
    source = {
        "github.com": f"gh{parts.path}",
        "gitlab.com": f"gl/{quote(parts.path[1:], safe='')}",
    }.get(parts.netloc, f"git/{quote(address, safe='')}")
    query = urlencode({"urlpath": f"lab/tree/lessons/{lesson}"})
    return f"https://mybinder.org/v2/{source}/{quote(branch or 'HEAD', safe='')}?{query}"


def nbgitpuller_link(repository: str, lesson: str, hub: str, branch: str | None = None) -> str:
    """Return the link that pulls the repository into a student's account and opens a lesson."""
    address = web_address(repository)
    if urlsplit(hub).scheme not in ("http", "https"):
        raise ValueError(f"The hub's address must begin with https://, unlike {hub!r}.")
    query = {"repo": address, "urlpath": f"lab/tree/{address.rpartition('/')[2]}/lessons/{lesson}"}
    query |= {"branch": branch} if branch else {}
    return f"{hub.rstrip('/').removesuffix('/hub')}/hub/user-redirect/git-pull?{urlencode(query)}"
