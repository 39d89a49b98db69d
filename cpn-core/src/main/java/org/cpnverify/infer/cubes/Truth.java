package org.cpnverify.infer.cubes;

/** What some facts are seen to say of a formula. */
enum Truth {
  FALSE,
  OPEN,
  TRUE;

  Truth not() {
    return this == OPEN ? OPEN : this == TRUE ? FALSE : TRUE;
  }
}
