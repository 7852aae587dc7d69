from dashboard.charts.network import MOST_PEOPLE_DRAWN, contact_network, team_graph
from planner import Contacts, Employee, Office, generate_office


def test_a_link_between_teams_sums_their_members_contacts():
    people = tuple(Employee(str(i), team=team) for i, team in enumerate("AABB"))
    contacts = Contacts([0, 0, 1], [1, 2, 3], [1.0, 0.5, 0.25])
    graph = team_graph(Office(employees=people, contacts=contacts))
    assert list(graph.edges(data="weight")) == [(0, 1, 0.75)]


def test_a_large_office_is_drawn_by_team_and_names_nobody():
    network = contact_network(generate_office(MOST_PEOPLE_DRAWN + 1, teams=4))
    drawn = network.chart.to_json()
    assert network.caption.startswith("Each dot is a team")
    assert "Finance" in drawn
    assert "Example" not in drawn
