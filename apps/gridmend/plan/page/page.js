// Puts the page together, and plays the recovery.

function describePick(sort, number) {
    const item = plan[sort][number];
    byId("picked").replaceChildren(...titled(item.id, (sort === "jobs" ? describeJob : describeNode)(item)));
}

function goTo(sort, number) {
    describePick(sort, number);
    if (plan.layers.length) showLayer(layerOf(sort, number));
    map.focus(map.points[sort][number]);
    byId("picked").scrollIntoView({block: "nearest"});
}

function showLayer(layer) {
    byId("layer").value = map.layer = layer;
    showMoment();
}

function setUpLayers() {
    for (const word of document.querySelectorAll(".service")) word.textContent = plan.service;
    if (!plan.layers.length) return;
    const choice = Object.assign(byId("layer"), {hidden: false});
    plan.layers.forEach(({name}, value) => choice.append(make("option", {value}, capitalised(name))));
    choice.addEventListener("change", () => showLayer(Number(choice.value)));
    map.layer = 0;
}

function showChances() {
    if (!map.suspects.length) return;
    byId("chances").hidden = false;
    chanceSteps.forEach(([most, colour], step) => {
        const words = step ? `${100 * chanceSteps[step - 1][0]} to ${100 * most}%` : `up to ${100 * most}%`;
        byId("chances").append(" ", make("span", {}, make("b", {style: `color: ${colour}`}, "■"), ` ${words}`));
    });
    byId("caveat").textContent = "Places get power at their expected times. Crews are shown visiting every " +
        "suspect, though they will skip those that power gets through, and so be done sooner.";
}

function showMoment() {
    const day = lastDay * byId("slider").value / byId("slider").max;
    const dark = plan.nodes.reduce(
        (sum, node) => sum + (node.on > day && node.layer === map.layer ? node.demand || 0 : 0), 0);
    const left = plan.jobs.filter(job => job.end > day && !isScouting(job)).length;
    const text = `${demandText(dark, plan.layers[map.layer])} dark, ${amount(left)} left to ${map.suspects.length ? "visit" : "repair"}`;
    byId("moment").replaceChildren(...titled(capitalised(when(day)), text));
    map.day = day;
    map.draw();
    for (const chart of charts) chart.show(day);
}

function setUpPlayer() {
    const slider = byId("slider"), button = byId("play"), milliseconds = 12000;
    let began = null;
    const stop = () => { began = null; button.textContent = "Play"; };
    const step = () => {
        if (began === null) return;
        slider.value = slider.max * (performance.now() - began) / milliseconds;
        showMoment();
        slider.value === slider.max ? stop() : requestAnimationFrame(step);
    };
    button.addEventListener("click", () => {
        if (began !== null) return stop();
        began = performance.now() - milliseconds * (slider.value % slider.max) / slider.max;
        button.textContent = "Pause";
        step();
    });
    slider.addEventListener("input", () => { stop(); showMoment(); });

    const shown = byId("shown");
    plan.crews.forEach((crew, value) => shown.append(make("option", {value}, `Crew ${crew.id}`)));
    const showRoutes = () => {
        map.routes = {none: [], all: [...plan.crews.keys()]}[shown.value] || [Number(shown.value)];
        showMoment();
    };
    shown.addEventListener("change", showRoutes);
    const wouldHide = map.suspects.length > 30;
    shown.value = wouldHide || !plan.jobs.some(job => job.trip) ? "none" : plan.jobs.length <= 30 ? "all" : "0";
    showRoutes();
}

showSummary();
showLayers();
showGroups();
showSheets();
setUpSearch(goTo);
if (!plan.nodes[0].at) byId("caveat").append(" The network has no positions, so this is a diagram.");
byId("curve").hidden = !plan.served.length;
byId("gantt").hidden = byId("sheets").hidden = !plan.jobs.length;
const map = new RecoveryMap(byId("map"), describePick);
const charts = [];
if (plan.served.length) charts.push(drawCurve(byId("curve")));
if (plan.jobs.length) charts.push(drawGantt(byId("gantt"), goTo));
showChances();
setUpLayers();
setUpPlayer();
