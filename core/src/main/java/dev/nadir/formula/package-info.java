/** Formulas as text, with exact derivatives. */
package dev.nadir.formula;
