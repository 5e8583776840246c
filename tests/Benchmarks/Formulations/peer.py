"""peer.py DATA POINTS: the time of one value and gradient of six recipes in PyTorch, on one thread.

Each function is the recipe's objective less the squares of its relative excesses, as in speed.fsx. POINTS holds the
values of the variables that speed.fsx evaluated, and each line of output is a name, the value there and the seconds.
"""
import math
import sys
import time

import numpy as np
import torch

NOISE = 1e-11


def abs2(x):
    return x.real.square() + x.imag.square()


def rows(d, u, who=""):
    return d["h" + who] + (d["f" + who] * u) @ d["G"]


def sinrs(g, W):
    powers = abs2(g @ W)
    signal = powers.diagonal()
    return signal / (powers.sum(1) - signal + NOISE)


def sum_rate(g, W):
    return torch.log2(1 + sinrs(g, W)).sum()


def penalty(values, bound):
    return (values / bound - 1).square().sum()


def dbm(watts):
    return 10 * torch.log10(watts) + 30


def sensing(d, W, u):
    lit = abs2((d["a"] * u) @ d["G"] @ W).sum(1)
    return dbm(lit.min()) - penalty(sinrs(rows(d, u), W), 10)


def harvesting(d, W, u):
    idle = 1 / (1 + math.exp(150 * 0.014))
    circuit = torch.sigmoid(150 * (abs2(rows(d, u, "_harvest") @ W).sum(1) - 0.014))
    return sum_rate(rows(d, u), W) - penalty(0.024 * (circuit - idle) / (1 - idle), d["least_harvest"])


OTHERS = 1 - torch.eye(3, dtype=torch.float64).repeat_interleave(2, 1).unsqueeze(1)
NOISE_2, NOISE_4 = (NOISE * torch.eye(order, dtype=torch.complex128) for order in (2, 4))
OTHER_USERS = 1 - torch.eye(4, dtype=torch.float64).unsqueeze(1)


def mimo_users(d, W, u):
    A = (rows(d, u) @ W).reshape(3, 2, 6)
    B = A * OTHERS
    whole, rest = (torch.linalg.slogdet(NOISE_2 + X @ X.mH)[1] for X in (A, B))
    return (whole - rest).sum() / math.log(2)


def uplink(d, p, u):
    arriving = rows(d, u) * p.sqrt().unsqueeze(1)
    others, own = arriving.T * OTHER_USERS, arriving.unsqueeze(2)
    return torch.log2(1 + (own.mH @ torch.linalg.solve(NOISE_4 + others @ others.mH, own)).real.min())


def cell_free(d, W, u):
    return sum_rate(rows(d, u), W)


def lossy_phases(d, W, theta):
    u = torch.polar(0.2 + 0.8 * ((torch.sin(theta - 0.43 * math.pi) + 1) / 2) ** 1.6, theta)
    return dbm(abs2(W).sum()) - penalty(sinrs(rows(d, u), W), 10)


def load(path):
    return {name: torch.tensor(array) for name, array in np.load(path).items() if array.dtype.kind in "fc"}


def measure(function, name):
    data, point = load(f"{sys.argv[1]}/{name}.npz"), load(f"{sys.argv[2]}/{name}.npz")
    leaves = [leaf.requires_grad_() for leaf in point.values()]
    best = math.inf
    for _ in range(7):
        start = time.process_time()
        for _ in range(200):
            value = function(data, **point)
            torch.autograd.grad(value, leaves)
        best = min(best, (time.process_time() - start) / 200)
    print(name, repr(value.item()), best)


torch.set_num_threads(1)
for recipe in (sensing, harvesting, mimo_users, uplink, cell_free, lossy_phases):
    measure(recipe, recipe.__name__.replace("_", "-"))
