"""Crossover and mutation. Both work on circles of close contacts, whose weeks fit each other."""

from planner.solvers.ga.chance import below, swap_days, uniform
from planner.solvers.ga.compiler import inlined, kernel
from planner.solvers.ga.counters import is_allowed
from planner.solvers.ga.lanes import WIDTH
from planner.solvers.ga.model import BLOCK_ROWS, FIRST_GROUP_ROW, PADDING, Masks, Model, State

NOTHING, CROSSOVER, SWAP_IN_CIRCLE, SWAP_IN_GROUP, NEW_WEEK, SCRAMBLE = range(6)


@inlined
def random_week(model: Model, state: State, person: int) -> int:
    """Any week of a person's menu, each as likely as the next."""
    menus = model.menus
    first, blocks = menus.span[person, 0], menus.span[person, 1] - menus.span[person, 0]
    while True:
        block, lane = first + below(state, blocks), below(state, WIDTH)
        if not menus.grid[block * BLOCK_ROWS + PADDING, lane]:
            return int(menus.weeks[block, lane])


@inlined
def _weighty_person(model: Model, state: State) -> int:
    """Somebody at random, but rather one of those who settle first and are hardest to move."""
    network, person = model.network, below(state, len(state.week))
    for _ in range(1 << below(state, 5)):
        other = below(state, len(state.week))
        if network.susceptible[other] * network.volatility[other] > (
            network.susceptible[person] * network.volatility[person]
        ):
            person = other
    return person


@kernel
def _circle(model: Model, state: State, size: int) -> int:
    """Put up to `size` people into `state.queue`, spreading along strong contacts."""
    network, queue, marks = model.network, state.queue, state.marks
    queue[0], found = _weighty_person(model, state), 1
    marks[queue[0]] = 1
    for _ in range(8):
        head = 0
        while head < found < size:
            person = queue[head]
            head += 1
            for k in range(network.start[person], network.start[person + 1]):
                other = network.colleague[k]
                if (
                    found < size
                    and not marks[other]
                    and uniform(state) < network.meeting[k] ** 2 / 2
                ):
                    queue[found], marks[other] = other, 1
                    found += 1
    for k in range(found):
        marks[queue[k]] = 0
    return found


@inlined
def _group(model: Model, state: State) -> int:
    """Put the members of some group with a rule, or everybody, into `state.queue`."""
    rows = model.rows
    row = FIRST_GROUP_ROW + below(state, len(rows.least) - FIRST_GROUP_ROW + 1)
    if row == len(rows.least):
        for person in range(len(state.week)):
            state.queue[person] = person
        return len(state.week)
    first, size = (
        int(rows.member_start[row]),
        int(rows.member_start[row + 1] - rows.member_start[row]),
    )
    for k in range(size):
        state.queue[k] = rows.member[first + k]
    return size


@inlined
def _swap_two_days(model: Model, state: State, found: int) -> None:
    days = model.network.days
    a = below(state, days)
    b = (a + 1 + below(state, days - 1)) % days
    for k in range(found):
        person = state.queue[k]
        week = swap_days(int(state.week[person]), a, b)
        if is_allowed(model.menus, person, week):
            state.week[person] = week


@kernel
def vary(model: Model, state: State, how: int, size: int, week: Masks, tests: Masks) -> None:
    """Change the state in one of six ways. `week` and `tests` are the other parent's.

    The person at the heart of a small change is held to it, so that the others adapt to them.
    """
    if how == CROSSOVER:
        for k in range(_circle(model, state, size)):
            person = state.queue[k]
            state.week[person], state.tests[person] = week[person], tests[person]
    elif how == SWAP_IN_CIRCLE:
        _swap_two_days(model, state, _circle(model, state, size))
    elif how == SWAP_IN_GROUP:
        _swap_two_days(model, state, _group(model, state))
    elif how == NEW_WEEK:
        person = _weighty_person(model, state)
        state.week[person], state.held[person] = random_week(model, state, person), 1
    elif how == SCRAMBLE:
        for person in range(len(state.week)):
            state.week[person] = random_week(model, state, person)
