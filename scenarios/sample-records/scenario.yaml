# A made-up fishery, on the tables that `isobath prepare boxes` writes to my-fishery/ from the records here.
name: Sample fishery
years: [2001, 2004]
area: { boxes: my-fishery/boxes.csv }
columns: { ignore: [hauls, cpue_se, mean_weight_se] }
population: { model: static, natural_mortality: 0.15 }
movement: { model: lognormal, cv: 0.4, density_rule: { intercept: 2.5, slope: 0 } }
fishing: { effort: my-fishery/effort.csv }
tagging: { releases: my-fishery/releases.csv }
