import numpy as np

from eigsdp.plots.race import landscapes


def test_a_star_marks_only_a_lowest_point_inside_the_frame():
    grid = np.linspace(-1, 1, 21)
    x, y = np.meshgrid(grid, grid)
    bowl, trough = landscapes(grid, grid, {"bowl": abs(x) + (y - 0.5) ** 2, "trough": abs(x) - y}).axes
    assert np.allclose(bowl.lines[-1].get_xydata(), [[0, 0.5]])
    assert len(trough.lines) == 1
