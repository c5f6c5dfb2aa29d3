// A quick scenario, whose labels would break a page that took them for HTML.
export const MARKUP = '<img src=x onerror=alert(1)></script>';

export const SMALL_FISHERY = {
  'fishery.yaml': `name: "${MARKUP}"
replicates: 50
years: [2000, 2002]
area: { boxes: data/boxes.csv }
population: { model: static, natural_mortality: 0.1 }
movement: { model: mixed }
fishing: { effort: { thousand_hooks: 300 } }
tagging: { releases: { total: 300 } }
estimators: [{ method: chapman, label: "${MARKUP}" }]
`,
  'data/boxes.csv': `box,cpue_t_per_1000_hooks,area_km2,width_km,mean_weight_t,longitude,latitude
<b>west</b>,0.1,100,10,0.01,179.5,-70
middle,0.2,100,10,0.01,-179.8,-70.2
east,0.1,200,10,0.01,-179,-70.1
`,
};
