/* A campaign in words. The caller frees each. */
#pragma once

#include "sim/result/result.h"

/* By LostCause. */
extern const char *const LOST_CAUSE_LABELS[];

/* Its work and its faults. */
char *phrase_campaign(const Result *result);

/* Its answer in one sentence. */
char *phrase_campaign_answer(const CampaignFigures *campaign);

/* The best strategy and those that cannot be told from it, as "dn ~ dd"; or "unfinished". */
char *phrase_winners(const CampaignFigures *campaign);

/* "dn loses 13 +- 3 min less than restart". NULL if no replica finished under both. */
char *phrase_difference(const Difference *difference);

/* What the best strategy's interval is made of; NULL if that is not known. */
char *phrase_uncertainty(const CampaignFigures *campaign);
