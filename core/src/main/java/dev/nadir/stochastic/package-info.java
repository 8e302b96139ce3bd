/** Stochastic solvers for finite sums, and optimizers, schedules and checkpoints for training. */
package dev.nadir.stochastic;
