# How biased are the estimators when tags barely mix and vessels fish where they like?
#
# Published values: the boxes, effort, movement and M are from Agnew et al. (2006); growth and weight from Brandão et
# al. (2002), Table 4; steepness from Mormede et al. (2014); tag rates from CCAMLR's 2022 report on Subarea 48.4.
# Assumed values are ours: this is no assessment of the real stock.
name: South Georgia
seed: 1
replicates: 1000
years: [1995, 2014] # assumed

area: # published: Agnew et al., Appendix 1
  boxes: south-georgia/boxes.csv
  junctions: [[1, 18], [23, 77]]

population:
  model: age_structured
  natural_mortality: 0.13 # published; we assume that all of it follows fishing
  growth: { linf_cm: 194.6, k: 0.066, t0: -0.21, cv: 0.1 } # published, but for the assumed cv
  weight: { a_t: 2.5e-8, b: 2.8 } # published
  maturity: { curve: logistic, a50: 10, ato95: 3 } # assumed
  max_age: 35 # assumed, with one sex
  b0_t: 100000 # assumed
  recruitment:
    steepness: 0.75 # published
    sigma: 0.6 # assumed

movement:
  model: lognormal # published: each box's distances are in boxes.csv

fishing:
  effort: south-georgia/effort-2004.csv # published
  pattern_year: 2004 # assumed to hold in every year
  catch_t: 4400 # assumed
  selectivity: { curve: logistic, a50: 6, ato95: 2 } # assumed

tagging:
  releases: { per_tonne: 1, years: [2000, 2014] } # assumed
  tagging_mortality: 0.1 # published
  tag_loss: 0.0064 # published
  max_years_at_liberty: 6 # assumed, with full detection and no growth delay

observations: # assumed
  length_bins_cm: { from: 30, to: 200, width: 10 }
  ages_per_year: 500
  ageing_cv: 0.1

recapture: sampled

estimators:
  - petersen
  - chapman
  - method: integrated # estimates B0, the two selectivity parameters and these year classes
    year_classes: { years: [1995, 2008] }
