"""Petersen's estimator with last year's tags only, as an outside program. Put your own in place of `estimate`."""

import json
import math
import sys


def rows(table):
    return [dict(zip(table, values)) for values in zip(*table.values())]


def estimate(request):
    data, assumed = request["data"], request["assumptions"]
    catch, releases, rates = ({row["year"]: row for row in rows(data[name])} for name in ("catch", "releases", "rates"))
    back = {(row["release_year"], row["recapture_year"]): row["tags"] for row in rows(data["recaptures"])}

    def survival(years):
        kept = (1 - assumed["initial_tag_loss"]) * math.exp(-assumed["tag_loss"] * years)
        return (kept * (2 - kept) if assumed["double_tagged"] else kept) * math.exp(-assumed["natural_mortality"] * years)

    for year in request["recapture_years"]:
        target = {"quantity": "vulnerable_biomass", "year": year}
        last = year - 1
        m = back.get((last, year), 0)
        if m == 0:
            yield {**target, "status": "no_recaptures"}
            continue
        tags = releases[last]["tags"] * (1 - rates[last]["tagging_mortality"])
        tags -= back.get((last, last), 0) / rates[last]["detection"] / survival(0)
        biomass = tags * survival(1) * rates[year]["detection"] * catch[year]["catch_t"] / m
        spread = math.exp(1.96 / math.sqrt(m))
        yield {
            **target,
            "estimate": biomass,
            "se": biomass / math.sqrt(m),
            "lower": biomass / spread,
            "upper": biomass * spread,
        }


for line in sys.stdin:
    request = json.loads(line)
    if request["type"] == "hello":
        reply = {"protocol": 1, "tables": ["catch", "releases", "recaptures", "rates"]}
    else:
        try:
            reply = {"id": request["id"], "estimates": list(estimate(request))}
        except Exception as error:
            reply = {"id": request["id"], "error": repr(error)}
    print(json.dumps(reply), flush=True)
