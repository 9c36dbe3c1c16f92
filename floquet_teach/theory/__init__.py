"""The mathematics of the course, one module per idea. It needs only NumPy and SciPy.

Conventions: probabilities are columns, ``dp/dt = W p``; a jump with count ``n`` carries
``exp(i n χ)``; ``W(t) = Σ W_m exp(−i m Ω t)``; ``Ω = 2π/T``; step 0 starts at ``t = 0``.
"""
