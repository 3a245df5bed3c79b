"""The variables of each system version."""

from etcs_spec.language.variables.codes import CODES
from etcs_spec.language.variables.measures import MEASURES
from etcs_spec.language.variables.older import OLDER
from etcs_spec.language.variables.qualifiers import QUALIFIERS

VARIABLES = MEASURES | CODES | QUALIFIERS
OLDER_VARIABLES = VARIABLES | OLDER
