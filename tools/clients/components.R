# Prints the loadings of each principal component of some of R's own data sets, one a line.
sets <- list(USArrests = USArrests, iris = iris[1:4], mtcars = mtcars, swiss = swiss,
             longley = longley, attitude = attitude, state = state.x77, trees = trees)
for (name in names(sets)) {
  loadings <- prcomp(sets[[name]], scale. = TRUE)$rotation
  for (component in colnames(loadings)) {
    cat(name, " ", component, "\t", paste(loadings[, component], collapse = " "), "\n", sep = "")
  }
}
