"""What a check says about any exercise. The web site's answer boxes use the same sentences."""

RIGHT = "Right."
BLANK = "Not attempted yet. {request}"
NOT_YET = "Not right yet. Try the hint."

# Choices.
TOO_MANY = "Not all of those apply."
TOO_FEW = "More of them apply."
WRONG_ITEM = "Look again at item {places}, of {count}."
WRONG_ITEMS = "Look again at items {places}, of {count}."

# The form of an answer.
NUMBER, VECTOR, MATRIX = "a single number", "a list or array of {size} numbers", "a {size} matrix"
SEVERAL_RESULTS = "{count} results are wanted, with commas between. {request}"
REVERSED_RESULTS = "The results are right, but in reverse order. {request}"
WHICH_RESULT = "Result {place} of {count}: "
NOT_FINITE = "The result holds NaN or infinity."
NOT_FINITE_FOR = "The result holds NaN or infinity for {call}."
WRONG_FORM = "The answer should be {wanted}, but this is {found}."
WRONG_FORM_FOR = "{call} should give {wanted}, but gives {found}."
MAYBE_COMMA = " If you wrote a decimal comma, use a point."
DECIMAL_COMMA = (
    "Python reads `{whole},{part}` as two numbers. "
    "If that is a decimal comma, use a point: `{whole}.{part}`."
)

# Answers that are simply related to the right one.
SIGN = "The size is right but the sign is wrong."
ANY_FACTOR = (
    "It is always {factor} times the answer. Look for a constant factor, and check the units."
)
DIRECTION = "The direction is right, but not the scale. {scale}"
WHICH_SCALE = "How is it normalised?"
SHUFFLED = "The entries are right, but not in the order asked for."
CUT_OFF = "The decimals are cut off. An array of integers does that: make it of floats."

# Slips in the code that can also occur in a one-line formula.
ENTRYWISE = "`*` multiplies entry by entry: the matrix product is `@`"
WRONG_ORDER = (
    "the factors are in the wrong order: in a product, what acts first stands on the right"
)
FLOOR = "`//` rounds down: use `/`"
EXTRA_I = "the factor of i does not belong"
MISSING_I = "the exponent lacks its factor of i, which is `1j`"
MENDED = "With that mended, your function is right."

# How far a value is from the right one.
ONE_DIGIT = "Close: that is right to one digit. It must be {precision}."
CLOSE = "Close, but it must be {precision}."
CLOSE_ENTRY = "Close, but entry {place} is not {precision}."
NO_ENTRY = "No entry is right yet. Try the hint."
WRONG_ENTRY = "Entry {places} is wrong, counting from 0."
WRONG_ENTRIES = "Entries {places} are wrong, counting from 0."
MANY_ENTRIES = "Many entries are wrong."
NOT_REAL = "The answer is a real number, and this one is complex."
SIGN_AND_SIZE = "The sign is wrong, and so is the size. Try the hint."
CLOSE_BUT = "Close, but {way}. It must be {precision}."
FAR = "That is {way}."
HIGH, LOW = "too high", "too low"
DEEP, SHALLOW = "too far below zero", "not far enough below zero"

# How a function fails on a test input.
GIVES = "{call} gives {found} instead of {wanted}."
ENTRY_IS = "Entry {place} of {call} is {found} instead of {wanted}."
PASSES_SOME = " It passes {passed} of the {count} test inputs."
APPROXIMATED = " That is close, but it must be {precision}. Is something approximated?"
