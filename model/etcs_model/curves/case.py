"""The keys of a case, with their types and ranges. Names are those of the file, which follows the SRS."""

from typing import Annotated, Final, Literal

from msgspec import Meta, Struct, field

from etcs_spec.supervision.equipment import CONFIDENCE_LEVELS, Influence
from etcs_spec.train.data import BrakePosition
from etcs_spec.train.signals import SpecialBrake

VERSION: Final = 1
MAX_ENTRIES: Final = 1000

Location = Annotated[float, Meta(ge=0, le=10_000_000)]
Distance = Annotated[float, Meta(ge=0, le=327_670)]
Kmh = Annotated[float, Meta(ge=0, le=600)]
Deceleration = Annotated[float, Meta(ge=0, le=10)]
Time = Annotated[float, Meta(ge=0, le=120)]
Factor = Annotated[float, Meta(ge=0, le=2)]
Coefficient = Annotated[float, Meta(ge=0, le=120)]
Slope = Annotated[float, Meta(ge=-254, le=254)]
CantDeficiency = Annotated[int, Meta(ge=0, le=10)]
AxleLoad = Annotated[int, Meta(ge=0, le=12)]
Category = Annotated[int, Meta(ge=0, le=2)]

_MODEL_STEPS: Final = Meta(min_length=1, max_length=7)
_FACTOR_STEPS: Final = Meta(min_length=1, max_length=5)


class _Keys(Struct, frozen=True, kw_only=True):
    pass


class Step(_Keys, frozen=True, kw_only=True):
    """A deceleration above a speed."""

    from_kmh: Kmh
    decel_ms2: Deceleration


class CorrectedStep(Step, frozen=True, kw_only=True):
    """An emergency deceleration with its rolling stock correction factors."""

    Kdry_rst: (
        Factor
        | Annotated[
            tuple[Factor, ...], Meta(min_length=len(CONFIDENCE_LEVELS), max_length=len(CONFIDENCE_LEVELS))
        ]
    )
    Kwet_rst: Factor


Model = Annotated[tuple[Step, ...], _MODEL_STEPS]
CorrectedModel = Annotated[tuple[CorrectedStep, ...], _MODEL_STEPS]
Brakes = Annotated[tuple[SpecialBrake, ...], Meta(min_length=1)]


class Combination(_Keys, frozen=True, kw_only=True):
    """What changes while some special brakes are in use."""

    brakes: Brakes
    A_brake_emergency: CorrectedModel | None = None
    A_brake_service: Model | None = None
    T_brake_emergency_s: Time | None = None
    T_brake_service_s: Time | None = None


class Gamma(_Keys, frozen=True, kw_only=True):
    """The braking models of a train of fixed formation."""

    A_brake_emergency: CorrectedModel
    A_brake_service: Model
    T_brake_emergency_s: Time
    T_brake_service_s: Time
    combinations: tuple[Combination, ...] = ()


class OwnBuildUp(_Keys, frozen=True, kw_only=True):
    """A lambda train's own coefficients of T_brake_service."""

    a: Coefficient
    b: Coefficient
    c: Coefficient
    kto: Coefficient
    brakes: tuple[SpecialBrake, ...] = ()


class Lambda(_Keys, frozen=True, kw_only=True):
    """The input of the conversion model."""

    brake_percentage: float
    service_build_up: tuple[OwnBuildUp, ...] = ()


class Interface(_Keys, frozen=True, kw_only=True):
    """A special brake whose status the on-board knows."""

    brake: SpecialBrake
    affects: Influence
    active: bool = True


class NormalBrake(_Keys, frozen=True, kw_only=True):
    """What the guidance curve is made from."""

    models: Annotated[tuple[Model, ...], Meta(min_length=1, max_length=3)]
    A_SB01_ms2: Deceleration | None = None
    A_SB12_ms2: Deceleration | None = None
    Kn_uphill: Annotated[tuple[Step, ...], _FACTOR_STEPS] = (Step(from_kmh=0, decel_ms2=0),)
    Kn_downhill: Annotated[tuple[Step, ...], _FACTOR_STEPS] = (Step(from_kmh=0, decel_ms2=0),)


class TrainKeys(_Keys, frozen=True, kw_only=True):
    """`train`."""

    L_TRAIN_m: Annotated[float, Meta(ge=0, le=4095)]
    V_MAXTRAIN_kmh: Annotated[float, Meta(ge=5, le=600)]
    brake_position: BrakePosition
    lambda_: Lambda | None = field(default=None, name="lambda")
    gamma: Gamma | None = None
    L_antenna_front_m: Annotated[float, Meta(ge=0, le=1000)] = 0.0
    T_traction_cut_off_s: Time = 0.0
    traction_cut_off_interface: bool = False
    service_brake_interface: bool = True
    service_brake_feedback: bool = False
    adhesion_independent_brake: bool = False
    M_rotating_nom_percent: Annotated[float, Meta(ge=0, le=100)] | None = None
    special_brakes: tuple[Interface, ...] = ()
    regenerative_needs_catenary: bool = True
    normal_service: NormalBrake | None = None
    NC_CDTRAIN: CantDeficiency = 0
    categories: tuple[Category, ...] = ()
    M_AXLELOADCAT: AxleLoad = 0


class SpeedFactor(_Keys, frozen=True, kw_only=True):
    """A step of Kv_int for freight trains."""

    from_kmh: Kmh
    factor: Annotated[float, Meta(ge=0, le=2.54)]


class PassengerFactor(_Keys, frozen=True, kw_only=True):
    """A step of Kv_int for passenger trains."""

    from_kmh: Kmh
    a: Annotated[float, Meta(ge=0, le=2.54)]
    b: Annotated[float, Meta(ge=0, le=2.54)]


class LengthFactor(_Keys, frozen=True, kw_only=True):
    """A step of Kr_int."""

    from_m: Distance
    factor: Factor


class NationalKeys(_Keys, frozen=True, kw_only=True):
    """`national_values`. One that is left out has its default."""

    Q_NVSBTSMPERM: bool | None = None
    Q_NVGUIPERM: bool | None = None
    Q_NVSBFBPERM: bool | None = None
    Q_NVINHSMICPERM: bool | None = None
    A_NVMAXREDADH1_ms2: Deceleration | None = None
    A_NVMAXREDADH2_ms2: Deceleration | None = None
    A_NVMAXREDADH3_ms2: Deceleration | None = None
    M_NVAVADH: Annotated[float, Meta(ge=0, le=1)] | None = None
    M_NVEBCL_percent: Annotated[float, Meta(ge=CONFIDENCE_LEVELS[0], le=CONFIDENCE_LEVELS[-1])] | None = None
    Kv_int_freight: Annotated[tuple[SpeedFactor, ...], _FACTOR_STEPS] | None = None
    Kv_int_passenger: Annotated[tuple[PassengerFactor, ...], _FACTOR_STEPS] | None = None
    A_NVP12_ms2: Deceleration | None = None
    A_NVP23_ms2: Deceleration | None = None
    Kr_int: Annotated[tuple[LengthFactor, ...], _FACTOR_STEPS] | None = None
    Kt_int: Factor | None = None
    Q_NVLOCACC_m: Annotated[float, Meta(ge=0, le=63)] | None = None
    V_NVREL_kmh: Kmh | None = None
    V_NVSTFF_kmh: Kmh | None = None
    V_NVONSIGHT_kmh: Kmh | None = None
    V_NVLIMSUPERV_kmh: Kmh | None = None
    V_NVUNFIT_kmh: Kmh | None = None
    V_NVSUPOVTRP_kmh: Kmh | None = None


class TargetKeys(_Keys, frozen=True, kw_only=True):
    """A target that is given as such."""

    type: Literal["EOA", "LOA", "MRSP", "SR"]
    location_m: Location
    speed_kmh: Kmh | None = None
    SvL_m: Location | None = None
    release_speed_kmh: Kmh | Literal["calculated", "national"] | None = None


class Gradient(_Keys, frozen=True, kw_only=True):
    """A step of the gradient profile."""

    from_m: Location
    gradient_permille: Slope


class CantSpeed(_Keys, frozen=True, kw_only=True):
    """A static speed for a cant deficiency."""

    NC_CDDIFF: CantDeficiency
    speed_kmh: Kmh


class OtherSpeed(_Keys, frozen=True, kw_only=True):
    """A static speed for another train category."""

    NC_DIFF: Category
    speed_kmh: Kmh
    replaces_cant_deficiency: bool = False


class StaticStep(_Keys, frozen=True, kw_only=True):
    """A step of the static speed profile."""

    from_m: Location
    speed_kmh: Kmh
    train_length_delay: bool = True
    cant_deficiency: tuple[CantSpeed, ...] = ()
    other_categories: tuple[OtherSpeed, ...] = ()


class Area(_Keys, frozen=True, kw_only=True):
    """A stretch of track."""

    from_m: Location
    to_m: Location


class SpeedArea(Area, frozen=True, kw_only=True):
    """A temporary speed restriction."""

    speed_kmh: Kmh
    train_length_delay: bool = True


class AxleLoadArea(SpeedArea, frozen=True, kw_only=True):
    """A speed for trains of an axle load category or above."""

    M_AXLELOADCAT: AxleLoad


class CrossingArea(Area, frozen=True, kw_only=True):
    """A level crossing that is not protected."""

    speed_kmh: Kmh
    stop: bool = False


class BrakingDistanceArea(Area, frozen=True, kw_only=True):
    """A stretch with a permitted braking distance."""

    distance_m: Distance
    brake: Literal["emergency", "service"]
    gradient_permille: Slope


class Inhibition(Area, frozen=True, kw_only=True):
    """A track condition that takes a special brake away."""

    type: Literal[
        "lower_pantograph",
        "main_power_switch_off",
        "no_regenerative_brake",
        "no_eddy_current_emergency_brake",
        "no_eddy_current_service_brake",
        "no_magnetic_shoe_brake",
    ]


class Odometry(_Keys, frozen=True, kw_only=True):
    """How well the train knows where it is and how fast it runs."""

    position_inaccuracy_m: Distance = 0.0
    V_ura_kmh: Annotated[float, Meta(ge=0, le=100)] = 0.0
    LRBG_m: Location = 0.0
    Q_LOCACC_m: Annotated[float, Meta(ge=0, le=63)] | None = None


class TrackKeys(_Keys, frozen=True, kw_only=True):
    """`track`."""

    target: TargetKeys | None = None
    targets: tuple[TargetKeys, ...] = ()
    V_MRSP_kmh: Annotated[float, Meta(ge=1, le=600)] | None = None
    static_speeds: tuple[StaticStep, ...] = ()
    axle_load_speeds: tuple[AxleLoadArea, ...] = ()
    temporary_speeds: tuple[SpeedArea, ...] = ()
    signalling_speed_kmh: Annotated[float, Meta(ge=1, le=600)] | None = None
    level_crossings: tuple[CrossingArea, ...] = ()
    braking_distances: Annotated[tuple[BrakingDistanceArea, ...], Meta(max_length=100)] = ()
    gradients: tuple[Gradient, ...] = ()
    default_gradient_permille: Slope | None = None
    reduced_adhesion: tuple[Area, ...] = ()
    slippery_rail: bool = False
    brake_inhibitions: tuple[Inhibition, ...] = ()
    level: Annotated[int, Meta(ge=1, le=3)] = 1
    mode: Literal["FS", "LS", "OS", "SR", "UN"] | None = None
    mode_speed_kmh: Annotated[float, Meta(ge=1, le=600)] | None = None
    override: bool = False
    odometry: Odometry = Odometry()


class Initial(_Keys, frozen=True, kw_only=True):
    """`initial`: what the train is doing."""

    speed_kmh: Kmh | None = None
    accel_ms2: Annotated[float, Meta(ge=-10, le=10)] = 0.0
    position_m: Location = 0.0
    brake_pipe_drop_kpa: Annotated[float, Meta(ge=0, le=550)] = 0.0


class Case(_Keys, frozen=True, kw_only=True):
    """A whole file."""

    version: int = VERSION
    source: str = ""
    train: TrainKeys
    national_values: NationalKeys = NationalKeys()
    track: TrackKeys
    initial: Initial = Initial()
    speeds_kmh: Annotated[tuple[Kmh, ...], Meta(min_length=1, max_length=10_000)] | None = None
