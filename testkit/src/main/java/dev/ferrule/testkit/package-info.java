/** What the tests of all modules share. */
@NullMarked
package dev.ferrule.testkit;

import org.jspecify.annotations.NullMarked;
