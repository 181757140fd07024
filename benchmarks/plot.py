"""Cost against time."""


def draw(races, path, best_known=None):
    """`races` has up to four problems, each with its runs by their labels."""
    from matplotlib.figure import Figure

    picture = Figure(figsize=(9, 5.5), layout="constrained")
    for index, (name, runs) in enumerate(races.items(), 1):
        axes = picture.add_subplot(2, 2, index, title=name, xlabel="seconds", ylabel="falhas")
        for label, run in runs.items():
            if run and run.trace:
                seconds, costs = zip(*run.trace, (run.seconds, run.cost), strict=True)
                marks = {"marker": "o" if run.proven else "", "markevery": [-1]}
                axes.step(seconds, costs, where="post", label=label, **marks)
        if best_known and best_known[name]:
            axes.axhline(best_known[name], color="grey", linestyle=":", label="best known")
            axes.set_yscale("log")
        axes.set_xlim(left=0)
        if index == 1:
            axes.legend(title="a dot is the proof")
    picture.savefig(path, dpi=90)
