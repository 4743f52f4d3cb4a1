"""Road networks in GMNS: each is read as its twin in TNTP, or refused with its file and line."""

import json

import pytest
from e2e.harness import ROOT, steer, steer_json
from e2e.test_roads import TOWN

from steer_client import Mediator

FILES = {
    "node": "node_id,x_coord,y_coord,zone_id,node_type\n10,0,0,1,centroid\n20,1,0,2,centroid\n30,1,1,,\n",
    "link": "link_id,name,from_node_id,to_node_id,directed,length,free_speed,capacity,lanes,"
    'vdf_alpha,vdf_beta\na,"High St, east",10,20,true,10,60,50,2,1,1\n'
    "b,,10,30,true,5,30,100,1,0,1\nc,,20,30,false,10,60,100,1,0,1\n",
    "demand": "o_zone_id,d_zone_id,volume\n1,2,100\n2,2,7\n",
    "config": "dataset_name,long_length,speed,crs\ntown,km,kph,EPSG:25833\n",
}


def write(folder, part=None, old="", new=""):
    """Pigou's two roads. The slow one takes the link c backwards."""
    for name, text in FILES.items():
        assert name != part or old in text
        (folder / f"{name}.csv").write_text(text.replace(old, new) if name == part else text)
    return folder


def test_riverton_has_the_same_flows_in_both_formats(tmp_path):
    flows = []
    for game in TOWN, ROOT / "docs/examples/riverton":
        steer("solve", game, "--payment-cost", 1, "--out", tmp_path)
        links = [
            each["properties"] for each in json.loads((tmp_path / "links.geojson").read_text())["features"]
        ]
        flows.append(
            {(link["from"], link["to"], key): link[key] for link in links for key in ("flow", "selfish_flow")}
        )
    assert flows[1] == pytest.approx(flows[0], abs=1e-3)


@pytest.mark.parametrize(
    ("part", "old", "new", "time", "notice"),
    [
        (None, "", "", 1750, "1 link is not directed"),
        ("config", "km,", "m,", 1.75, ""),
        ("config", "km,kph", ",", 1750, "no config.csv gives units"),
        ("link", "lanes", "width", 1875, "3 links are taken to have one lane"),
        ("link", "length", "VDF_fftt1", 1437.5, "3 links are timed by vdf_fftt"),
        ("link", "name", "allowed_uses", 1750, "1 link is taken to be open to cars"),
        ("link", "5,30,100,1", "5,30,100,0", 2000, "1 link is left out"),
        ("link", "c,,20,30,false", "c,,20,30,TRUE", 2000, ""),
        ("link", ",", ";", 1750, ""),
        ("node", "30,1,1,,", "30,1,1,3,centroid", 2000, ""),
        ("node", "30,1,1,,", "30,1,1,1.0,", 1750, ""),
        ("node", "centroid", "", 1750, "routes may pass through every node"),
        ("demand", "o_zone_id,d_zone_id,volume", "Trips in the peak\n\nO Zone ID,D Zone ID,Volume", 1750, ""),
    ],
)
def test_the_tables_are_read_as_the_specification_says(tmp_path, part, old, new, time, notice):
    found = steer_json("solve", write(tmp_path, part, old, new) / "link.csv")
    assert -found["value"] == pytest.approx(time)
    assert notice in " ".join(found["notices"])


@pytest.mark.parametrize(
    ("part", "old", "new", "complaint"),
    [
        ("link", '"High St, east"', "High St, east", "line 2: the row has 12 cells"),
        ("link", "b,,10,30", "b,,10,31", 'line 3: the to_node_id is "31", and node.csv has no such node'),
        ("link", "b,,", "a,,", 'line 3: the link_id "a" is on an earlier line too'),
        ("link", "false", "", "line 4: expected true or false"),
        ("link", "5,30,", "5,NaN,", "line 3: the link has no free_speed"),
        ("link", "60,50,", '60,"1,500",', 'line 2: the comma in "1,500"'),
        ("link", "directed", "dir_flag", 'line 2: the dir_flag is "true"'),
        ("node", "30,1,1", "20.0,1,1", "line 4: the node_id 20 is on line 3 too"),
        ("node", "30,1,1", "Total,1,0", 'line 4: the row "Total" looks like a spreadsheet\'s sum'),
        ("node", "y_coord", "z_coord", "line 1: the heading has no column y_coord"),
        ("demand", "1,2,100", "1,30,100", 'line 2: the d_zone_id is "30", and no node'),
        ("demand", "2,2,7", "1,2,7", "line 3: the trips from 10 to 20 are on line 2 too"),
        ("demand", "2,2,7", "2,1,7", "line 3: there is no route from 20 to 10"),
        ("config", "kph", "knots", 'line 2: the unit of speed is "knots"'),
    ],
)
def test_a_bad_table_is_named_with_its_line(tmp_path, part, old, new, complaint):
    assert f"{part}.csv: {complaint}" in steer("show", write(tmp_path, part, old, new), status=2).stderr


def test_a_missing_table_or_the_wrong_one_is_named(tmp_path):
    assert "give its link.csv" in steer("show", write(tmp_path) / "node.csv", status=2).stderr
    (tmp_path / "demand.csv").unlink()
    assert "demand.csv is missing" in steer("show", tmp_path, status=2).stderr


def test_a_point_among_semicolons_is_a_decimal_one_only_if_a_number_shows_it(tmp_path):
    demand = write(tmp_path) / "demand.csv"
    demand.write_text("o_zone_id;d_zone_id;volume\n1;2;100.000\n2;2;7\n")
    assert 'line 2: the point in "100.000" could mark' in steer("show", tmp_path, status=2).stderr
    demand.write_text("o_zone_id;d_zone_id;volume\n1;2;100.000\n2;2;0.500\n")
    assert -steer_json("solve", tmp_path)["value"] == pytest.approx(1750)


def test_links_with_a_prefix_take_its_tables_before_the_plain_ones(daemon, tmp_path):
    links = (write(tmp_path, "config", "km,", "m,") / "link.csv").rename(tmp_path / "Plan_link.csv")
    (tmp_path / "Plan_demand.csv").write_text("o_zone_id,d_zone_id,volume\n1,2,10\n")
    with Mediator(daemon.url) as mediator:
        for found in steer_json("solve", links), mediator.solve(links):
            assert -found["value"] == pytest.approx(0.11)


def test_ids_may_be_words_and_the_coordinates_keep_their_system(tmp_path):
    write(tmp_path, "link", "30,true", "mill,true")
    (tmp_path / "link.csv").write_text((tmp_path / "link.csv").read_text().replace("30,false", "mill,false"))
    (tmp_path / "node.csv").unlink()
    (tmp_path / "Node.CSV").write_text(FILES["node"].replace("30,", "mill,"))
    (advice,) = steer_json("solve", tmp_path, "--out", tmp_path / "out")["advice"]
    assert {action["action"] for action in advice["actions"]} == {"10-20", "10-mill-20"}
    links = json.loads((tmp_path / "out/links.geojson").read_text())
    assert links["crs"]["properties"]["name"].endswith("EPSG::25833")
    assert [each["properties"]["link_id"] for each in links["features"]] == list("abcc")


def test_no_id_in_the_outcomes_is_a_formula(tmp_path):
    links = FILES["link"].replace("30,true", "=1+1,true").replace("30,false", "=1+1,false")
    (write(tmp_path, "node", "30,", "=1+1,") / "link.csv").write_text(links)
    steer("run", tmp_path, "--rounds", 10, "--out", tmp_path / "out")
    assert "\n2,10,'=1+1," in (tmp_path / "out/outcomes.csv").read_text()


def test_python_finds_the_tables_and_gets_the_links(daemon, tmp_path):
    (write(tmp_path) / "demand.csv").rename(tmp_path / "Demand.CSV")
    with Mediator(daemon.url) as mediator:
        found = mediator.solve(tmp_path, uptake=0.3, links=True)
    flows = [each["properties"]["flow"] for each in found["links"]["features"]]
    assert flows == pytest.approx([70, 30, 0, 30])
