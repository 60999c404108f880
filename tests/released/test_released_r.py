"""R programs and fits saved with release 0.1.0.

data/0.1.0.rds holds that release's arguments, three fits to 400 Danish claims, and their answers.
"""

from pathlib import Path

from r_session import run_r

SCRIPT = """
library(tailcore)
released <- readRDS(Sys.getenv("SAVED"))
arguments <- c(released$arguments, readRDS(sub("0.1.0", "0.2.0", Sys.getenv("SAVED")))$arguments)
for (at in seq_along(arguments)) {
  name <- names(arguments)[at]
  old <- as.character(arguments[[at]])
  now <- as.character(names(formals(getExportedValue("tailcore", name))))
  positional <- head(old, match("...", old, nomatch = length(old)))
  stopifnot(all(old %in% now), identical(head(now, length(positional)), positional))
}
asked <- function(fit) suppressWarnings(list(
  quantile = quantile(fit, c(0.5, 0.999)), shortfall = expected_shortfall(fit, 0.99),
  chance = exceedance_probability(fit, 50), level = return_level(fit, 10, 197),
  limits = confint(fit, level = 0.9)
))
pdf(NULL)
for (fit in released$fits) plot(fit)
cat(all.equal(lapply(released$fits, asked), released$answers, tolerance = 1e-9))
"""


def test_saved_fits_answer_as_they_did_and_calls_still_bind(tmp_path):
    saved = Path(__file__).with_name("data") / "0.1.0.rds"
    assert run_r(SCRIPT, tmp_path, SAVED=str(saved)) == "TRUE"
