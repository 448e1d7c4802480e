"""Marking one exercise of one student: from the best account of their answers to points and notes."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from answers.marking.accounts import Account, Carried, Slip, StudentWork
from answers.marking.choices import mark_choice, penalised
from answers.marking.derivations import Derivations
from answers.marking.explanations import explain
from answers.marking.generic_slips import Generic, generic_slip
from answers.marking.marks import Answer, Mark, Status
from answers.marking.notes import Notes
from generator.exam.record import PaperPart, Question
from generator.exam.settings import Grading
from generator.exercise.graph import Graph
from generator.text import Wording

__all__ = ["mark_part"]


def mark_part(
    graph: Graph,
    part: PaperPart,
    answers: Mapping[str, Answer],
    grading: Grading,
    wording: Wording,
    *,
    held: bool = False,
    granted: frozenset[str] = frozenset(),
    derivations: Derivations | None = None,
) -> list[Mark]:
    """A mark for each question, from `answers` by question code. With `held`, follow-through waits for the lecturer.

    `granted` names the questions that the lecturer voided or gave points. Each supports a verdict as a right answer
    would, and whatever stands in it leaves the other answers no worse off than a blank would. Whoever marks one part
    many times passes its `derivations`, which remember what they have worked out.
    """
    given = {question.name: answers.get(question.code, Answer()) for question in part.questions}
    marks = {q.name: mark_choice(q, given[q.name], wording) for q in part.questions if _stands_alone(graph, part, q)}
    if linked := {question.name: question for question in part.questions if question.name not in marks}:
        # The exercise knows its options in the order in which it declared them.
        unshuffled = replace(part, questions=tuple(question.unshuffled() for question in linked.values()))
        declared = {name: _as_declared(given[name], question) for name, question in linked.items()}
        marker = _Marker(graph, unshuffled, declared, grading, wording, held, granted)
        if derivations:
            marker.derivations = derivations
        with np.errstate(all="ignore"):
            found = marker.marks({})
            doubtful = marker.misread(found)
        for name, mark in found.items():
            if name in doubtful:
                mark = Mark(mark.code, mark.answer, "review", 0, wording("marking.thousands"))
            marks[name] = penalised(replace(mark, answer=given[name]), linked[name], wording)
    return [marks[question.name] for question in part.questions]


def _stands_alone(graph: Graph, part: PaperPart, question: Question) -> bool:
    """A theory question: it reads nothing, and no other answer follows from it."""
    is_constant = question.kind == "choice" and not graph.ancestors[question.name]
    return is_constant and not any(question.name in graph.ancestors[other.name] for other in part.questions)


def _as_declared(answer: Answer, question: Question) -> Answer:
    return replace(answer, value=question.as_declared(answer.value)) if question.order and answer.value else answer


def _deciding_numbers(graph: Graph, name: str, asked: Collection[str]) -> Iterator[str]:
    """The numbers among `asked` that a step rests on most directly."""
    for each in graph.steps[name].rule.inputs:
        if each in asked and graph.steps[each].kind == "number":
            yield each
        elif each in graph.steps:
            yield from _deciding_numbers(graph, each, asked)


class _Marker:
    def __init__(
        self,
        graph: Graph,
        part: PaperPart,
        answers: Mapping[str, Answer],
        grading: Grading,
        wording: Wording,
        held: bool,
        granted: frozenset[str],
    ) -> None:
        self.graph, self.answers, self.grading, self.held = graph, answers, grading, held
        self.questions = {question.name: question for question in part.questions}
        self.data, self.wording, self.granted = part.data, wording, granted
        self.written: dict[str, float] = {}

    @cached_property
    def derivations(self) -> Derivations:
        return Derivations(self.graph, self.data)

    @cached_property
    def notes(self) -> Notes:
        return Notes(self.derivations, self.questions, self.answers, self.wording)

    def marks(self, second_readings: Mapping[str, float]) -> dict[str, Mark]:
        readable = {n: a for n, a in self.answers.items() if not a.doubt and self.questions[n].kind != "open"}
        written = {name: each.value for name, each in readable.items() if each.value is not None}
        written |= second_readings
        marks = self._best_marks(written)
        spared = [name for name in written if name in self.granted]
        for left_out in dict.fromkeys([tuple(spared), *((name,) for name in spared)]) if spared else ():
            without = self._best_marks({name: value for name, value in written.items() if name not in left_out})
            marks = max(marks, without | {name: marks[name] for name in left_out}, key=self._points)
        for name, mark in marks.items() if self.held else ():
            if mark.status == "follow-through":
                marks[name] = replace(mark, status="review", points=0, note=f"{mark.note} {self.notes.say('held')}")
        return marks

    def _best_marks(self, written: dict[str, float]) -> dict[str, Mark]:
        self.written, questions = written, [*self.questions.values()]
        is_faultless = all(self.questions[name].accepts(value) for name, value in written.items())
        return self._marks_by(Account() if is_faultless else explain(self.derivations, questions, written, self._worth))

    def misread(self, marks: Mapping[str, Mark]) -> Collection[str]:
        """The answers such as 12.000 that would earn more, there or later, if the separator groups thousands."""
        second = {
            name: answer.if_thousands
            for name, answer in self.answers.items()
            if answer.if_thousands is not None and not answer.doubt and marks[name].status != "correct"
        }

        def gains(readings: Mapping[str, float]) -> bool:
            others = self.marks(readings)
            return any(_standing(others[name]) > _standing(mark) for name, mark in marks.items())

        alone = [name for name, value in second.items() if gains({name: value})]
        return alone or (second if len(second) > 1 and gains(second) else ())

    def _worth(self, account: Account) -> float:
        """Its points; and of two that earn the same, the one with fewer slips is worth more."""
        return self._points(self._marks_by(account)) - 1e-6 * len(account.slips)

    def _points(self, marks: Mapping[str, Mark]) -> float:
        return sum(mark.points for name, mark in marks.items() if name not in self.granted)

    def _any_earned(self, names: Iterable[str], numbers: Mapping[str, Mark]) -> bool:
        return any(numbers[name].points or name in self.granted for name in names)

    def _marks_by(self, account: Account) -> dict[str, Mark]:
        marks = {name: self._number(name, account) for name, q in self.questions.items() if q.kind == "number"}
        return {name: marks.get(name) or self._decision(name, account, marks) for name in self.questions}

    def _unmarkable(self, name: str) -> Mark | None:
        question, answer = self.questions[name], self.answers[name]
        if question.kind == "open":
            return self._mark(name, "review", 0, self.notes.say("open"))
        if answer.doubt:
            return self._mark(name, "review", 0, self.notes.wording(answer.doubt))
        return None if name in self.written else self._mark(name, "blank", 0)

    def _number(self, name: str, account: Account) -> Mark:
        if mark := self._unmarkable(name):
            return mark
        if name in account.slips:
            return self._charged(name, account.slips[name], account)
        if name not in account.carried:
            return self._mark(name, "correct", 1)
        followed = self._followed(name, account.carried[name], account)
        if followed.status == "correct" or self.grading.follow_through == 1:
            return followed
        # Carrying a slip on must not earn less than the same answer would after a blank.
        alone = StudentWork(self.derivations, [self.questions[name]], self.written).plain_account()
        on_its_own = self._charged(name, alone.slips[name], alone) if name in alone.slips else followed
        return max(followed, on_its_own, key=lambda each: each.points)

    def _followed(self, name: str, carried: Carried, account: Account) -> Mark:
        slipped = [each for each in carried.answers if each in account.slips or each in account.carried]
        if not slipped and not carried.charged_at:  # faultless, by a route on which rounding weighs more
            return self._mark(name, "correct", 1, self.notes.by_route(carried.answers))
        note = self.notes.same_slip(carried.charged_at) if carried.charged_at else self.notes.follows(slipped)
        return self._mark(name, "follow-through", self.grading.follow_through, note)

    def _charged(self, name: str, slip: Slip, account: Account) -> Mark:
        # While copying is suspected, a sign or a unit earns only on the student's own key.
        generic = generic_slip(self.questions[name], self.written[name]) if self.held else slip.generic
        is_known = slip.cause is not None and slip.cause.mistake is not None
        credit = max(self.grading.mistake_credit if is_known else 0, self._credit(generic))
        if slip.cause:
            mistake, note = self.notes.cause(slip.cause)
        elif generic:
            is_convention = any(each.charged_at == name for each in account.carried.values())
            mistake, note = self.notes.generic("convention" if is_convention else generic.name)
        elif slip.unstable:
            return self._mark(name, "review", 0, self.notes.say("unstable"))
        else:
            return self._mark(name, "wrong", 0, self.notes.unexplained(name, account))
        return replace(self._mark(name, "partial" if credit else "wrong", credit, note), mistake=mistake)

    def _credit(self, generic: Generic | None) -> float:
        if generic is None:
            return 0
        return self.grading.sign_credit if generic.name == "sign" else self.grading.unit_credit

    def _decision(self, name: str, account: Account, numbers: Mapping[str, Mark]) -> Mark:
        """A verdict or a choice. One that rests on numbers earns only beside them, or a guess would pay."""
        if mark := self._unmarkable(name):
            return mark
        question, value = self.questions[name], self.written[name]
        deciding = list(_deciding_numbers(self.graph, name, numbers))
        by_routes = [each for route in self.graph.routes.get(name, ()) for each in route.rule.inputs if each in numbers]
        if question.accepts(value) and (not deciding or self._any_earned((*deciding, *by_routes), numbers)):
            return self._mark(name, "correct", 1)
        agrees = name in account.carried or (question.accepts(value) and self._agrees(question, account))
        if agrees and (not deciding or self._is_supported(deciding, account, numbers)):
            is_right = question.accepts(value)
            return self._mark(name, "correct", 1) if is_right else self._followed(name, account.carried[name], account)
        why = "unsupported" if agrees or question.accepts(value) else "other_outcome"
        return self._mark(name, "wrong", 0, self.notes.say(why, codes=self.notes.codes(deciding)))

    def _agrees(self, question: Question, account: Account) -> bool:
        """Whether the student's own numbers lead to their decision."""
        known = {name: self.written[name] * self.graph.steps[name].size for name in self._usable(account)}
        ways = self.derivations.of(question.name, known, None, routes=False, afresh=True)
        value = self.written[question.name]
        return any(way.written and self.derivations.leads_to(way, question, value, None) for way in ways)

    def _usable(self, account: Account) -> list[str]:
        numbers = (name for name in self.written if self.questions[name].kind == "number")
        return [name for name in numbers if name not in account.slips or not account.slips[name].unfollowed]

    def _is_supported(self, deciding: list[str], account: Account, numbers: Mapping[str, Mark]) -> bool:
        """The slip may be in the very number that decides. Then the work just before it must have earned; or any
        other work, if that is the only slip."""
        if set(deciding).isdisjoint(self._usable(account)):
            return False
        before = [each for name in deciding for each in _deciding_numbers(self.graph, name, numbers)]
        is_only_slip = len(account.slips) == 1 and all(each in self.written or each in self.granted for each in before)
        return self._any_earned(numbers if is_only_slip else (*deciding, *before), numbers)

    def _mark(self, name: str, status: Status, credit: float, note: str = "") -> Mark:
        question = self.questions[name]
        points = question.points if credit == 1 else round(question.points * credit, 10)
        return Mark(question.code, self.answers[name], status, points, note)


def _standing(mark: Mark) -> tuple[float, bool]:
    """A mark that waits for the lecturer may still earn."""
    return mark.points, mark.status == "review"
