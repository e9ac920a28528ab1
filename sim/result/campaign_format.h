/* A campaign's figures as JSON. */
#pragma once

#include "sim/result/result.h"

/* Its members between the job's size and its provenance. */
void campaign_describe(Codec *codec, CampaignFigures *campaign);
