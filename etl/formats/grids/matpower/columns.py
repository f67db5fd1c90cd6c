"""The columns of MATPOWER's tables, by the names that its idx_ functions give them."""


def _counted(names: str, *, first: int = 1) -> dict[str, int]:
    return {name: number for number, name in enumerate(names.split(), start=first)}


BUS = _counted("BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN")
GEN = _counted("GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN")
BRANCH = _counted("F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS")
"""Those that a case must have."""

BUS_TYPES = _counted("PQ PV REF NONE")
COST_MODELS = _counted("PW_LINEAR POLYNOMIAL")

CONSTANTS = {
    "idx_bus": BUS_TYPES | BUS | _counted("LAM_P LAM_Q MU_VMAX MU_VMIN", first=14),
    "idx_gen": GEN
    | _counted("MU_PMAX MU_PMIN MU_QMAX MU_QMIN", first=22)
    | _counted("PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX", first=11)
    | _counted("RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF", first=17),
    "idx_brch": BRANCH
    | _counted("PF QF PT QT MU_SF MU_ST", first=14)
    | _counted("ANGMIN ANGMAX", first=12)
    | _counted("MU_ANGMIN MU_ANGMAX", first=20),
    "idx_cost": COST_MODELS | _counted("MODEL STARTUP SHUTDOWN NCOST COST"),
}
"""In the order in which each function returns them, which is not that of the columns."""
