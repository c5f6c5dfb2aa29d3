data: { catch: catch.csv, releases: releases.csv, recaptures: recaptures.csv }
estimators: [{ method: chapman, natural_mortality: 0, mean_weight_t: 0 }]
