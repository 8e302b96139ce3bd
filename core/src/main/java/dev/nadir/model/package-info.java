/** Lasso, elastic-net and logistic fits: one lambda, a path, or cross-validation. */
package dev.nadir.model;
