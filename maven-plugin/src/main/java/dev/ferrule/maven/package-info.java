/** Runs Ferrule's generators in a Maven build. */
@NullMarked
package dev.ferrule.maven;

import org.jspecify.annotations.NullMarked;
