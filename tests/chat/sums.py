"""Expected figures, from mpmath and the textbook formulas."""

from mpmath import mpf, workdps


def grown(amount, percent, per_year, years):
    """Negative `years` discount."""
    with workdps(40):
        return mpf(amount) * (1 + mpf(str(percent)) / 100 / per_year) ** (per_year * years)


def present(amount, percent, per_year, years):
    return cents(grown(amount, percent, per_year, -years))


def npv(percent, *flows):
    return cents(sum(grown(flow, percent, 1, -year) for year, flow in enumerate(flows)))


def cents(value):
    return f"{float(value):,.2f}".replace("-", "−")
