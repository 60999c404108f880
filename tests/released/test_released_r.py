"""R programs and fits saved with release 0.1.0.

data/0.1.0.rds holds that release's arguments, three fits to 400 Danish claims, and their answers.
"""

from pathlib import Path

from r_session import require_r, run_r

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


GENERICS = """
library(tailcore)
saved <- function(version) readRDS(file.path(Sys.getenv("DATA"), paste0(version, ".rds")))$fits
answers <- function(call) tryCatch(all(is.finite(call)), tailcore_input_error = function(e) FALSE)
fits <- c(saved("0.1.0"), saved("0.2.0")[c("gpd", "maxima")])
pdf(NULL)
for (name in names(fits)) suppressWarnings({
  fit <- fits[[name]]
  stopifnot(
    identical(generics::tidy(fit)$estimate[1], fit$gamma$value),
    identical(generics::glance(fit)$k, fit$k),
    identical(predict(fit, q = 0.999)$value, quantile(fit, 0.999)$value)
  )
  plot(fit, c("mean_excess", "quantile"))
  cat(name, answers(vcov(fit)), answers(AIC(fit)), fill = TRUE)
})
"""


def test_saved_fits_answer_the_generics_or_refuse_them(tmp_path):
    require_r("generics")
    lines = run_r(GENERICS, tmp_path, DATA=str(Path(__file__).with_name("data"))).splitlines()
    assert lines == [
        "auto FALSE FALSE",
        "named TRUE FALSE",
        "auto_at_k TRUE FALSE",
        "gpd TRUE TRUE",
        # Its posterior was not stored, and today's is another one.
        "maxima FALSE FALSE",
    ]
