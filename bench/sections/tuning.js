import { agreementTable } from "../plan/agreement.js";

export const title = "Agreement of `plan` with the authors of projects that it was tuned on";

// It was also tuned on these, which are therefore unfit to be held out: beets, dask, faust, gensim, jedi, kafka-python,
// kivy, luigi, MDAnalysis, mitmproxy, mne, music21, openpyxl, optuna, poetry, prompt_toolkit, pwntools, pyglet,
// pymodbus, rdflib, sanic, scikit-image, tortoise-orm and xarray.
const NAMES = "astropy celery django networkx nltk pandas pylint scapy sphinx sqlalchemy statsmodels sympy twisted";

export const run = () => agreementTable("large", NAMES);
