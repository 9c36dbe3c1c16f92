"""An exercise that is answered with letters or short words."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import sentences as say
from .values import is_blank, listed
from .verdict import Verdict


@dataclass(frozen=True)
class Choice:
    """A question whose answers are picked from some options.

    Attributes
    ----------
    answer
        One option; or a list, with one for each item to be matched; or a set, of all that apply.
    mistakes
        For each reply, what earns it. With one answer, that is a wrong option. With a list, it is
        a list in which "?" stands for anything. With a set, it is an option wrongly put in or
        left out.
    options
        A string of letters, or a list of short words.
    """

    answer: str | list[str] | set[str]
    mistakes: Mapping[str, Any]
    options: Sequence[str]

    @property
    def request(self) -> str:
        """The sentence that says what form is wanted."""
        return self.request_with('"')

    def request_with(self, quote: str) -> str:
        """Return that sentence with the options in these quotes, or in none."""
        options = listed([f"`{quote}{option}{quote}`" for option in self.options], "or")
        if isinstance(self.answer, str):
            return f"Give one of {options}{', with the quotes' if quote else ''}."
        if isinstance(self.answer, set):
            return f"Give a list of all that apply, in any order. Each entry is {options}."
        return f"Give a list of {len(self.answer)} entries, in order. Each is {options}."

    def judge(self, answer: Any) -> Verdict:
        """Say whether the choice is right, and if not, reply to it."""
        if is_blank(answer):
            return Verdict("not attempted", say.BLANK.format(request=self.request))
        chosen = self._read(answer)
        wanted = [self.answer] if isinstance(self.answer, str) else list(self.answer)
        any_number = isinstance(self.answer, set)
        if chosen is None or not (any_number or len(chosen) == len(wanted)):
            return Verdict("wrong", self.request)
        if set(chosen) == self.answer or chosen == wanted:
            return Verdict("right", say.RIGHT)
        for reply, mistake in self.mistakes.items():
            if any_number:
                earned = mistake in set(chosen) ^ set(wanted)
            else:
                pattern = [mistake] if isinstance(mistake, str) else mistake
                earned = all(a in ("?", b) for a, b in zip(pattern, chosen, strict=True))
            if earned:
                return Verdict("wrong", reply)
        if any_number:
            extra = set(chosen) - set(wanted)
            return Verdict("wrong", say.TOO_MANY if extra else say.TOO_FEW)
        if len(wanted) == 1:
            return Verdict("wrong", say.NOT_YET)
        places = [str(n + 1) for n, option in enumerate(wanted) if chosen[n] != option]
        reply = say.WRONG_ITEM if len(places) == 1 else say.WRONG_ITEMS
        return Verdict("wrong", reply.format(places=listed(places), count=len(wanted)))

    def _read(self, answer: Any) -> list[str] | None:
        """Return the options named, however they are capitalised, bracketed or separated."""

        def plain(word: str) -> str:
            return " ".join(word.strip(" \n().").split())

        exact = {plain(option): option for option in self.options}
        loose = {word.casefold(): option for word, option in exact.items()}
        if isinstance(answer, str):
            if isinstance(self.options, str):
                answer = re.findall(r"[^\s,;().]", answer)
            else:
                answer = [answer] if isinstance(self.answer, str) else answer.split(",")
        kinds = list | tuple | set if isinstance(self.answer, set) else list | tuple
        if not isinstance(answer, kinds) or not all(isinstance(word, str) for word in answer):
            return None
        chosen = [exact.get(word) or loose.get(word.casefold(), "") for word in map(plain, answer)]
        return chosen if all(chosen) else None
