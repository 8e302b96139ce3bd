/** Nonlinear constraints by penalties and multipliers, and splitting by ADMM. */
package dev.nadir.constrained;
