/** What solvers minimise: smooth terms, penalties with their prox, and sets. */
package dev.nadir.function;
