from tests.preparing import prepared


@prepared
def four_assets(workspace, load):
    load("substations", "substation_id,latitude,longitude", "North,51,7", "South,48,9")
    load(
        "assets",
        "asset_id,asset_class,substation_id,commissioned,life_shape,life_scale_years,"
        "replacement_cost,failure_cost",
        "A,power_transformer,North,1972-01-01,3.5,60,100,400",
        "B,power_transformer,North,1982-01-01,3.5,60,100,900",
        "C,breaker_upper,South,1997-01-01,2.5,40,40,100",
        "D,power_transformer,South,2017-01-01,3.5,60,100,400",
    )
