# Earl, T., Riley, A. and Marsh, J. (2022). Preliminary tag-recapture based population assessment of Antarctic
# toothfish (Dissostichus mawsoni) in Subarea 48.4. In the CCAMLR Stock Assessment Report 2022.
# Every value here is published.
name: Antarctic toothfish, Subarea 48.4
data:
  catch: catch.csv # Table 1, summed over the two vessels
  releases: releases.csv # Table 2
  recaptures: recaptures.csv # Table 2
estimators:
  - &report
    method: chapman
    label: as_published
    natural_mortality: 0.13
    tagging_mortality: 0.1
    tag_loss: 0.0064
    max_years_at_liberty: 3
    mean_weight_t: 0.039
    tags_available: after_recaptures # a season's recaptures are subtracted from its own tags
  - <<: *report
    label: before_recaptures
    tags_available: before_recaptures # the default
